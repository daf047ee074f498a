from collections import Counter
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import InputError, explain, solve
from happygraph.solvers.predict.lists.balance import FILLER, OVERUSE, SPARE_NODES, fit_thresholds
from support.evidence import titled
from support.graphs import network, papers_of_one_field

GRAPH, TRUTH = papers_of_one_field()


@pytest.fixture(scope="module", params=[{}, {"new_values": True}], ids=["known", "new"])
def results(request):
    return [solve(GRAPH, text="title", balanced=balanced, **request.param) for balanced in (False, True)]


def nested(result):
    return sum(
        any(set(a.split()) < set(b.split()) for a, b in permutations(own, 2)) for own in result.predictions.values()
    )


def test_no_keyword_stands_beside_its_parts_and_the_summary_hints_at_that(results):
    plain, balanced = results
    assert (nested(plain), nested(balanced)) == (300, 0)
    assert ["balanced=" in hint for hint in plain.hints] == [True]
    assert balanced.hints == ()


def test_the_name_of_the_field_goes_to_about_as_many_papers_as_authors_give_it_to(results):
    plain, balanced = (Counter(value for own in each.predictions.values() for value in own) for each in results)
    assert plain["ornithology"] > 280
    assert 80 < balanced["ornithology"] < 135


def test_lists_have_no_filler_and_their_confidence_is_true(results):
    result = results[1]
    assert result.predicted == 300
    assert all(len(own) <= 3 and min(own) > FILLER and own == sorted(own)[::-1] for own in result.confidence.values())
    right = np.mean([value in TRUTH[node] for node, own in result.predictions.items() for value in own])
    assert right == pytest.approx(np.mean([each for own in result.confidence.values() for each in own]), abs=0.05)
    assert result.accuracy.low < right < result.accuracy.high
    assert result.accuracy.expected > results[0].accuracy.expected + 0.05


def test_explain_gives_the_list_that_was_written_and_the_runners_up_are_the_rest(results):
    result = results[1]
    candidates = explain(GRAPH, 0, text="title", balanced=True, new_values=result.new is not None).candidates
    assert [each.value for each in candidates] == result.predictions[0]
    runners_up = [value for value, _ in result.runners_up(2)[0]]
    assert len(runners_up) == 2
    assert not set(runners_up) & set(result.predictions[0])


@given(st.lists(st.lists(st.floats(0.01, 1), min_size=3, max_size=3), min_size=1, max_size=60))
def test_no_value_passes_its_threshold_on_more_nodes_than_its_chances_justify(rows):
    chances = np.array(rows)
    ids = np.tile([7, 2**62 + 5, 1], (len(rows), 1))
    passing = (chances > fit_thresholds(ids, chances).at(ids)).sum(axis=0)
    for column, count in zip(chances.T, passing, strict=True):
        quota = OVERUSE * column.sum() + SPARE_NODES
        assert count <= quota + 1e-9
        assert len(set(column)) < len(column) or count >= min(quota - 1 - 1e-9, len(rows))


def chosen(keywords, title="", **options):
    """Return the list of a blank among papers that all have these keywords, and a few that have another."""
    known = {node: keywords if node < 30 else ["bats"] for node in range(1, 40)}
    links = [(node, node + 1) for node in range(39)]
    graph = titled({node: title * (node < 30) for node in range(40)}, known, links) if title else network(links, known)
    return solve(graph, balanced=True, **options, **{"text": "title"} if title else {}).predictions[0]


@pytest.mark.parametrize(
    ("keywords", "title"),
    [
        (["servo pattern", "servo"], ""),
        (["volume rendering", "rendering of volumes"], ""),
        (["moss growth models", "moss growth rates"], ""),
        (["hidden Markov model", "HMM training"], "Hidden Markov model (HMM)"),
        (["bit-patterned media", "BPM system"], ""),
    ],
)
def test_of_two_keywords_that_say_one_thing_one_is_left(keywords, title):
    found = chosen([*keywords, "moss rendering"], title)
    assert len(found) == 2
    assert "moss rendering" in found


def test_the_narrower_of_two_equally_likely_keywords_wins():
    assert chosen(["servo", "servo pattern"]) == ["servo pattern"]


def test_a_term_stands_for_its_broader_ones_at_any_distance():
    Path("birds.ttl").write_text("""@prefix s: <http://www.w3.org/2004/02/skos/core#> .
        <a> a s:Concept; s:prefLabel "Animals" . <b> a s:Concept; s:prefLabel "Birds"; s:broader <a>; s:narrower <o> .
        <o> a s:Concept; s:prefLabel "Owls" . <m> a s:Concept; s:prefLabel "Moss" .""")
    assert sorted(chosen(["animals", "owls", "moss"], vocabulary="birds.ttl")) == ["Moss", "Owls"]


def test_a_graph_without_blanks_is_fine():
    assert solve(network([(0, 1)], {0: ["a"], 1: ["b"]}), balanced=True).predicted == 0


def test_it_is_refused_for_single_values_and_other_algorithms():
    with pytest.raises(InputError, match="balanced= is for lists"):
        solve(network([(0, 1)], {0: "a"}), balanced=True)
    with pytest.raises(InputError, match="community cannot use balanced="):
        solve(GRAPH, balanced=True, algorithm="community")
