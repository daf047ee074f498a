import dataclasses
import datetime
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import happygraph
from happygraph import InputError, solve
from happygraph.pipeline.options import FileOptions, Options, names_of
from happygraph.pipeline.python.arguments import Arguments
from support.graphs import homophilous, network, papers_with_own_phrases, write_tables

each_library = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])


@each_library
def test_two_frames_give_a_frame_of_predictions_and_a_report(frame):
    graph, own = papers_with_own_phrases(120)
    links = frame({"citing": [u for u, _ in graph.edges], "cited": [v for _, v in graph.edges]})
    cells = {name: [data.get(name) for data in graph.nodes.values()] for name in ("title", "attribute")}
    nodes = frame({"id": list(graph), "title": cells["title"], "keywords": cells["attribute"]})
    result = solve(links, "keywords", nodes=nodes, text="title", new_values=True, top=2)
    rows = result.to_pandas().set_index("id")
    assert (list(rows.index), int(rows.known.sum())) == (list(graph), 60)
    assert (rows.value[0], rows.new[1], rows.value[1]) == (graph.nodes[0]["attribute"], [own[1]], result.predictions[1])
    result.write_report("report.html")
    assert own[1] in Path("report.html").read_text()


@each_library
def test_frames_may_have_gaps_weights_and_ids_that_only_links_name(frame):
    links = frame({"from": ["x", "x", "x"], "to": ["a", "b", "c"], "w": [9.0, None, float("nan")]})
    result = solve(links, "team", nodes=frame({"name": ["a", "b", "c"], "team": ["A", "B", "B"]}), weight="w")
    assert (result.predictions, result.counts) == ({"x": "A"}, {"added_nodes": 1, "missing_weights": 2})


def test_a_pandas_index_gives_the_ids():
    nodes = pd.DataFrame({"attribute": ["A", None]}, index=["a", "b"])
    assert solve(pd.DataFrame({"source": ["a"], "target": ["b"]}), nodes=nodes).predictions == {"b": "A"}


@each_library
@pytest.mark.parametrize(
    ("links", "ids", "message"),
    [
        ({"source": ["1"], "target": ["2"]}, [1, 2], "one type in the links"),
        ({"source": [1], "target": [2]}, [1, 1], "id 1 twice"),
        ({"source": [1, None], "target": [2, 1]}, [1, 2], "Row 1 of the frame of links has no source"),
        ({"a": [1], "b": [2]}, [1, 2], "source= names the column"),
    ],
)
def test_frames_that_would_be_misread_are_refused(frame, links, ids, message):
    with pytest.raises(InputError, match=message):
        solve(frame(links), nodes=frame({"id": ids, "attribute": ["A", None]}))


@pytest.mark.parametrize("weight", [None, "weight"])
def test_a_matrix_and_files_give_what_the_graph_gives(weight):
    graph, _ = homophilous(200)
    nx.set_edge_attributes(graph, {link: 1 + sum(link) % 3 for link in graph.edges}, "weight")
    values = [value for _, value in graph.nodes("attribute")]
    expected = solve(graph, weight=weight)
    for nodes in values, pd.Series(values), pl.DataFrame({"attribute": values}):
        found = solve(nx.to_scipy_sparse_array(graph, weight=weight), nodes=nodes)
        assert (found.predictions, found.value) == (expected.predictions, expected.value)
    edges, _, nodes = write_tables(graph)
    assert (
        solve(Path(edges), nodes=Path(nodes)).predicted
        == solve("edge*.csv", nodes=nodes).predicted
        == expected.predicted
    )


@pytest.mark.parametrize(
    "nodes", [np.ma.masked_equal([7, 0, 0], 0), np.array([7, np.nan, np.nan]), pd.array([7, None, None], "Int64")]
)
def test_arrays_mark_their_blanks_in_their_own_ways(nodes):
    matrix = nx.to_scipy_sparse_array(nx.path_graph(3))
    assert solve(matrix, nodes=nodes).predictions == {1: 7, 2: 7}
    with pytest.raises(InputError, match="3 rows, but nodes= has 2"):
        solve(matrix, nodes=nodes[:2])


@pytest.mark.parametrize("blank", [pd.NA, pd.NaT, np.datetime64("NaT"), np.nan, np.array(np.nan)])
def test_the_blanks_of_pandas_and_numpy_are_blank_as_values_texts_and_features(blank):
    graph = network([(0, 1)], {0: "nan", 1: blank, 2: blank})
    for node in graph:
        graph.nodes[node].update(title=blank, x=blank)
    result = solve(graph, text="title", features="x")
    assert (result.predictions, result.confirmations) == ({1: "nan"}, {1: []})


def test_numpy_s_scalars_work_as_options_and_values():
    day = np.datetime64("2020-01-02T03:04:05.000000006")
    graph = network([(0, 1), (2, 3), (4, 5)], {0: day, 2: np.array("A"), 4: datetime.date(2020, 1, 2)})
    result = solve(graph, top=np.int64(3), min_confidence=np.float32(0), exact_values=np.True_)
    assert (result.predictions[1], type(result.predictions[1]), result.predictions[3]) == (day, np.datetime64, "A")


def test_runners_up_follow_the_prediction_with_their_chances():
    result = solve(homophilous(300)[0])
    found = result.runners_up(3)
    assert found.keys() == result.predictions.keys()
    for node, others in found.items():
        values, chances = zip(*others, strict=True)
        assert {result.predictions[node], *values} == {f"topic {number}" for number in range(4)}
        assert sorted(chances, reverse=True) == list(chances)
        assert chances[0] <= result.confidence[node] <= 1.001 - sum(chances)


def test_a_notebook_shows_the_figures_and_keeps_text_as_text():
    html = solve(network([(0, "<b>")], {0: "<script>"}))._repr_html_()
    assert ("Filled in 1 of 2 nodes" in html, "&lt;script&gt;" in html, "<script>" in html) == (True, True, False)


def test_evaluate_and_explain_return_public_types():
    graph, _ = homophilous(200)
    evaluation = happygraph.evaluate(graph, algorithms="predict", hide=0.5)
    explanation = happygraph.explain(graph, 199)
    assert explanation.candidates[0].value == solve(graph).predictions[199]
    assert [score.algorithm for score in evaluation.scores] == ["predict", "commonest"]
    [score, _] = evaluation.scores
    [candidate, *_] = explanation.candidates
    for found in evaluation, score, score.values[0], explanation, candidate, candidate.contributors[0]:
        assert getattr(happygraph, type(found).__name__) is type(found)
        assert dataclasses.is_dataclass(found)


def test_errors_and_warnings_name_arguments():
    graph = network([(0, 1), (0, 2)], {0: "a;b", 1: "a;c"})
    assert "add separator=';'" in solve(graph).warnings[0]
    with pytest.raises(InputError, match=r"^time_limit is -1"):
        happygraph.Job(time_limit=-1)
    with pytest.raises(InputError, match="Leave out min_confidence="):
        solve(graph, algorithm="greedy", min_confidence=0.5)


def test_every_option_is_a_typed_argument():
    assert {*Arguments.__annotations__, "property"} == {*names_of(Options), *names_of(FileOptions)}


@pytest.mark.parametrize(
    "call",
    [
        lambda graph: happygraph.evaluate(graph, hide="0.2"),
        lambda graph: happygraph.evaluate(graph, algorithms=3),
        lambda graph: solve(graph).runners_up("2"),
        lambda graph: solve(nx.to_scipy_sparse_array(graph), nodes=3),
        lambda graph: solve(nx.to_scipy_sparse_array(graph), nodes=np.ma.zeros((3, 2))),
        lambda _: happygraph.sync("bolt://somewhere", happygraph.Job(label="Paper")),
        lambda _: happygraph.status(None, max_age="26h"),
        lambda _: happygraph.status(None, limit=-1),
    ],
)
def test_an_argument_of_the_wrong_kind_is_an_input_error(call):
    with pytest.raises(InputError):
        call(network([(0, 1), (1, 2)], {0: "A", 2: "B"}))


def test_the_home_folder_is_understood_in_every_path(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    edges, _, nodes = write_tables(network([(0, 1)], {0: "A"}))
    solve(f"~/{edges}", nodes=f"~/{nodes}").write_report("~/report.html")
    assert Path("report.html").exists()


def test_a_long_title_without_spaces_is_cut_and_not_dropped():
    Path("papers.ris").write_text(
        "".join(f"TY  - JOUR\nTI  - {'图神经网络' * 20}{n}\n{'KW  - 图' * (n < 2)}\nER  - \n" for n in range(3)),
        "utf-8",
    )
    assert "图神经网络" * 10 in solve("papers.ris")._repr_html_()


def test_a_user_s_text_that_looks_like_a_flag_is_quoted_as_it_is():
    with pytest.raises(InputError, match="'see --top'"):
        solve(network([(0, 1)], {0: "A"}), property="see --top")
