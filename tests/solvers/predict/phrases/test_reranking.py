import csv
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from happygraph import solve
from happygraph.pipeline.options import Options
from happygraph.pipeline.python.result import result_of
from happygraph.pipeline.solve.evaluate import evaluate
from happygraph.pipeline.solve.run import solve_dataset
from happygraph.pipeline.solve.task import build_task
from happygraph.solvers.predict.phrases.knowledge import PhraseFitter
from happygraph.solvers.predict.phrases.statistics import MOST_TIMES, OPENS, TEXTS, TIMES
from happygraph.solvers.predict.scopes import Context
from support.commands import cli
from support.evidence import titled
from support.graphs import dataset_of, papers_with_own_phrases

OPTIONS = {"text": "title", "new_values": True}


def test_it_learns_where_the_user_s_keywords_stand_and_knows_how_well_it_does():
    graph, own = papers_with_own_phrases(200)
    result = solve(graph, top=2, **OPTIONS)
    assert result.new_values == {node: [own[node]] for node in range(1, 200, 2)}
    assert all(set(new) < set(result.confirmations[node]) for node, new in result.new_values.items())
    assert (result.new, result.hints) == (100, ())
    assert result.accuracy.expected > 0.9
    assert np.mean(list(result.confidence.values())) > 0.8


def test_phrases_that_are_never_keywords_get_little_confidence():
    graph, _ = papers_with_own_phrases(200)
    for _, data in graph.nodes(data=True):
        data.get("attribute", [None]).pop()
    result = solve(graph, top=2, **OPTIONS)
    assert max(chances[1] for chances in result.confidence.values()) < 0.1
    assert solve(graph, text="title").hints == ()


def test_without_the_option_no_value_is_invented_and_the_summary_says_that_it_would_help():
    graph, _ = papers_with_own_phrases(100)
    result = solve(graph, text="title")
    known = {value for values in nx.get_node_attributes(graph, "attribute").values() for value in values}
    assert {value for values in result.predictions.values() for value in values} <= known
    assert (result.new, result.new_values, "new_values=" in result.hints[0]) == (None, {}, True)


def test_evaluation_counts_a_new_phrase_that_is_a_hidden_keyword_as_right():
    dataset = dataset_of(papers_with_own_phrases(200)[0], text="title")
    assert evaluate(dataset, Options(top=2, **OPTIONS), ["predict", "growth"], 0.2).scores[0].precision > 0.9


def offered(text, known=("owls",)):
    return set(solve(titled({0: text, 1: "On owls, and a barn"}, {1: list(known)}), top=100, **OPTIONS).new_values[0])


def test_phrases_cross_no_punctuation_and_neither_start_nor_end_with_a_stop_word():
    assert offered("The rate of decay, in 2020.") == {"rate", "decay", "rate of decay"}


def test_phrases_are_spelled_as_people_write_them_and_take_one_place_each():
    assert offered("Barn X-rays; Owl; barn x-ray") == {"barn", "X-rays", "barn X-rays"}
    found = offered("Heavy meromyosin (HMM). The HMM")
    assert len(found & {"Heavy meromyosin", "HMM"}) == 1


def test_an_earlier_phrase_stays_on_a_near_tie():
    graph = titled({0: "bdf, gkl", 1: "owls"}, {1: ["owls"]})
    dataset = dataset_of(graph, text="title")
    for phrase in "bdf", "gkl":
        ties = {"earlier": np.array([[1], [-1]]), "further_values": [phrase]}
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("happygraph.solvers.predict.ranking.NEAR_TIE", 0.01)
            assert result_of(solve_dataset(dataset, Options(top=1, **OPTIONS), **ties)).predictions == {0: [phrase]}


def test_the_output_the_report_and_explain_tell_new_from_known():
    Path("papers.csv").write_text("id,title,keywords\n1,On owls,owls; night\n2,Owls and meromyosin,\n")
    flags = "papers.csv", "--new-values", "--top", 100
    assert cli("solve", *flags, "--output", "out.csv", "--report", "r.html").code == 0
    row = list(csv.DictReader(Path("out.csv").read_text().splitlines()))[1]
    assert set(row["value"].split(";")) - set(row["new"].split(";")) == {"owls", "night"}
    assert "<th>New</th>" in Path("r.html").read_text()
    candidates = {each["value"]: each for each in cli("explain", 2, *flags, "--json").json["candidates"]}
    assert (candidates["meromyosin"]["new"], candidates["owls"]["new"]) == (True, False)
    assert candidates["meromyosin"]["text"] == "Owls and «meromyosin»"


def test_the_counts_of_a_very_common_phrase_stop_and_keep_their_proportions():
    graph = titled(dict.fromkeys(range(2), "Owls. " * 40000), {0: ["bats"]})
    counts = PhraseFitter(Context(build_task(dataset_of(graph, **OPTIONS), Options(**OPTIONS)))).counts.counts
    [owls] = counts[counts[:, TEXTS] > 0].tolist()
    assert (owls[TEXTS], owls[TIMES], owls[OPENS]) == (2, MOST_TIMES, MOST_TIMES)


@pytest.mark.parametrize(
    ("text", "wanted", "unwanted"),
    [
        ("Análisis de la corteza de los árboles", "corteza", {"de", "la", "de la", "la corteza", "Análisis"}),
        ("Bibliometria na Scopus", "Scopus", {"na Scopus", "na"}),
        ("The die of the press, and the Na channel", "Na channel", set()),
        ("The bark of the birch [La corteza de los abedules]", "abedules", {"los abedules", "corteza de"}),
        ("A special moss", "moss", {"special", "special moss"}),
        ("The lichens of data.txt", "lichens", {"txt"}),
        ("On ion-assisted deposition", "ion-assisted deposition", {"assisted deposition", "ion-assisted"}),
        ("Identifying reversible moss growth", "moss growth", {"Identifying reversible", "reversible"}),
        ("On industry 4.0", "industry", {"industry 4"}),
        ("On moss, after Quercus et al. and Dr Betula", "moss", {"Quercus", "Betula", "Quercus et al"}),
        ("On the Quercus model of Quercus and Betula (2020)", "Quercus model", {"Quercus", "Betula"}),
        ("Comment on moss, by Quercus, Betula and Fagus", "moss", {"Quercus", "Betula", "Fagus"}),
    ],
)
def test_new_phrases_are_no_fragments_or_names_of_people(text, wanted, unwanted):
    english = "On owls, and on the barn that is in the middle of a field, as it was for all of them"
    found = solve(titled({0: text, 1: english}, {1: ["owls"]}), top=100, **OPTIONS).new_values[0]
    assert wanted in found
    assert not {each.lower() for each in unwanted} & set(map(str.lower, found))


def test_english_function_words_bound_phrases_in_a_collection_of_another_language():
    german = "Die Eulen und die Scheune, in der sie mit den Mäusen und auch mit dem Bauern sind"
    found = solve(titled({0: "The die of the press", 1: german}, {1: ["Eulen"]}), top=100, **OPTIONS).new_values[0]
    assert set(found) == {"die", "press", "die of the press"}


def test_a_phrase_with_a_name_keeps_its_capitals_and_others_lose_them():
    assert {"Barn Lichen", "barn"} <= offered("Barn Lichen")
    assert "barn moss" in offered("Barn Moss; moss")


def test_a_phrase_is_not_taken_for_a_value_that_differs_in_its_last_letter():
    result = solve(titled({0: "On OA", 1: "On OC"}, {1: ["OC"]}), top=100, **OPTIONS)
    assert sorted(result.predictions[0]) == ["OA", "OC"]
