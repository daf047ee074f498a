import csv
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import happygraph
from support.graphs import (
    ALGORITHMS,
    homophilous,
    known_of,
    network,
    papers_of_one_field,
    papers_with_own_phrases,
    small_graphs,
)


def solve(graph, *rows, **options):
    with Path("decisions.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("id", "value", "decision"), *rows])
    return happygraph.solve(graph, decisions="decisions.csv", **options)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=25)
@given(graph=small_graphs(), data=st.data())
def test_every_algorithm_keeps_to_every_decision(algorithm, graph, data):
    blanks = sorted(set(graph) - set(known_of(graph)))
    pairs = st.tuples(st.sampled_from(blanks), st.integers(0, 4))
    decided = data.draw(st.dictionaries(pairs, st.sampled_from(["accept", "reject", "reject"]), max_size=6))
    closed = data.draw(st.sampled_from(blanks))
    rows = [(*pair, decision) for pair, decision in decided.items()]
    result = solve(graph, *rows, (closed, "", "reject"), algorithm=algorithm)
    accepted = {node: value for node, value, decision in rows if decision == "accept"}
    assert accepted.items() <= result.predictions.items()
    assert not any(decided.get(pair) == "reject" for pair in result.predictions.items())
    assert (closed in result.predictions) == (closed in accepted)
    assert (result.known, result.unreached >= 0) == (len(known_of(graph)), True)
    assert result.upper_bound >= result.value


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_accepted_value_spreads_and_a_rejected_one_gives_way_to_the_next_best(algorithm):
    links = [("a1", "x"), ("a2", "x"), ("a3", "x"), ("b1", "x"), ("y", "z")]
    graph = network(links, {"a1": "A", "a2": "A", "a3": "A", "b1": "B"})
    result = solve(graph, ("x", "a", "reject"), ("y", "New", "accept"), algorithm=algorithm)
    assert (result.predictions["x"], result.predictions["y"], "z" in result.predictions) == ("B", "New", True)
    assert "limit ran out" not in " ".join(result.warnings)


def test_the_next_best_single_value_has_the_chance_that_is_left():
    graph, _ = homophilous()
    before = happygraph.solve(graph)
    node = next(node for node, chance in before.confidence.items() if 0.5 < chance < 0.7)
    [(second, chance)] = before.runners_up(1)[node]
    after = solve(graph, (node, before.predictions[node], "reject"))
    assert after.predictions[node] == second
    assert after.confidence[node] == pytest.approx(chance / (1 - before.confidence[node]), abs=0.01)


@pytest.mark.parametrize("balanced", [False, True])
def test_a_partly_reviewed_list_goes_on_after_what_was_accepted_as_it_was_typed(balanced):
    graph, _ = papers_of_one_field(300)
    options = {"text": "title", "new_values": True, "balanced": balanced}
    before = happygraph.solve(graph, **options)
    best, second, *_ = before.predictions[0]
    rows = (0, "Any text at all", "accept"), (0, second.upper().replace(" ", "-"), "accept")
    after = solve(graph, *rows, (2, before.predictions[2][0].title() + "s", "reject"), **options)
    assert (after.predictions[0][:2], after.confidence[0][:2]) == ([row[1] for row in rows], [1, 1])
    assert (best in after.predictions[0], second in after.predictions[0], after.confidence[0][2] < 1) == (
        True,
        False,
        True,
    )
    assert before.predictions[2][0] not in after.predictions[2]
    assert balanced or len(after.predictions[0]) == len(after.predictions[2]) == 5
    assert after.new_values[0][0] == "Any text at all"
    assert after.accuracy.tested == before.accuracy.tested


def test_all_accepted_values_stay_even_beyond_top_and_other_lists_do_not_grow():
    graph, _ = papers_of_one_field(100)
    rows = [(0, value, "accept") for value in "abc"] + [(2, "d", "accept")]
    predictions = solve(graph, *rows, text="title", top=2, min_confidence=0).predictions
    assert (predictions.pop(0), set(map(len, predictions.values()))) == (["a", "b", "c"], {2})


def test_a_rejected_new_phrase_does_not_return_in_another_form():
    graph, own = papers_with_own_phrases(200)
    assert own[1] in happygraph.solve(graph, text="title", new_values=True).predictions[1]
    after = solve(graph, (1, own[1].replace(" ", "-") + "s", "reject"), text="title", new_values=True)
    assert (own[1] in after.predictions[1], own[3] in after.predictions[3]) == (False, True)


def test_other_papers_learn_from_what_is_accepted_and_rejected():
    graph, _ = papers_of_one_field(300)
    blanks = range(0, 300, 2)
    for node in blanks[:30]:
        graph.nodes[node]["title"] += " in wetlands"
    rows = [(node, "Wetland", "accept") for node in blanks[:10]]
    assert all("Wetland" in solve(graph, *rows, text="title").predictions[node] for node in blanks[10:12])

    def mean_chance(result):
        lists = (dict(zip(result.predictions[node], result.confidence[node], strict=True)) for node in blanks[100:])
        return np.mean([chances.get("ornithology", 0) for chances in lists])

    rejected = solve(graph, *((node, "ornithology", "reject") for node in blanks[:100]), text="title")
    assert mean_chance(rejected) < 0.8 * mean_chance(happygraph.solve(graph, text="title"))


@pytest.mark.parametrize("decision", ["accept", "reject"])
def test_a_reviewer_who_only_ever_says_one_thing_does_not_move_the_confidences(decision):
    graph, _ = papers_of_one_field(400)
    before = happygraph.solve(graph, text="title")
    rows = [(node, before.predictions[node][1], decision) for node in range(0, 200, 2)]
    after = solve(graph, *rows, text="title")
    totals = [np.mean([sum(result.confidence[node]) for node in range(200, 400, 2)]) for result in (before, after)]
    assert totals[1] == pytest.approx(totals[0], rel=0.15)


def test_a_node_s_own_value_wins_over_a_decision():
    result = solve(network([(1, 2)], {1: "A"}), (1, "B", "accept"), (1, "A", "reject"))
    assert (result.predictions, result.counts["accepted_but_known"]) == ({2: "A"}, 1)


def test_the_only_keyword_of_a_collection_goes_to_no_paper_that_does_not_name_it():
    graph, _ = papers_of_one_field(100)
    for node in graph:
        graph.nodes[node]["attribute"] = ""
    named = graph.nodes[0]["title"].split(" and ")[1]
    result = solve(graph, (0, named, "accept"), text="title", separator=";", new_values=True)
    holders = {node for node, own in result.predictions.items() if named in own}
    assert {0} < holders <= {node for node, title in graph.nodes("title") if named in title}


def test_a_part_of_a_rejected_list_can_be_accepted():
    graph = network([(0, 1)], {1: "a;b;c"})
    assert solve(graph, (0, "a;b", "reject"), (0, "a", "accept"), separator=";").predictions[0] == ["a", "c"]


@pytest.mark.parametrize(("known", "typed", "value"), [(7, "3.0", 3), (True, "0", False)])
def test_a_spreadsheet_s_spelling_of_a_number_or_a_truth_value_is_read(known, typed, value):
    assert repr(solve(network([(0, 1)], {1: known}), (0, typed, "accept")).predictions[0]) == repr(value)


def test_an_explanation_says_what_was_decided():
    graph = network([(0, 1)], {1: ["a"]})
    solve(graph, (0, "x", "accept"), (0, "", "reject"))
    explanation = happygraph.explain(graph, 0, decisions="decisions.csv")
    assert (explanation.accepted, explanation.left_unfilled) == (["x"], True)
