import contextlib
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import InputError
from happygraph.core.columns import VALUES
from happygraph.formats.registry import read_files
from happygraph.formats.source import FileSource
from support.graphs import known_of, network, small_graphs


def read(name, text=None, **options):
    if text is not None:
        Path(name).write_text(text)
    raw = read_files(FileSource(path=Path(name), **options)).raw
    links = {frozenset((raw.ids[u], raw.ids[v])) for u, v in zip(raw.sources, raw.targets, strict=True)}
    return {
        node: value for node, value in zip(raw.ids, raw.columns.of(VALUES)[0], strict=True) if value is not None
    }, links


@given(small_graphs())
def test_col_files_read_back(graph):
    lines = ["c A comment", f"p edge {len(graph)} {graph.size()} 4", *(f"e {u + 1} {v + 1}" for u, v in graph.edges)]
    lines += [f"n {node + 1}\t{colour}" for node, colour in known_of(graph).items()]
    values = {str(node + 1): colour for node, colour in known_of(graph).items()}
    assert read("g.col", "\n".join(lines)) == (values, {frozenset((str(u + 1), str(v + 1))) for u, v in graph.edges})


@given(st.lists(st.sampled_from(["p edge 3 1", "p", "e 1 2", "e 0 9", "e 1", "n 1 1", "n 1 2", "n x", "", "z 1 2"])))
def test_noise_in_a_col_file_gives_a_graph_or_a_clear_error(lines):
    with contextlib.suppress(InputError):
        assert read("g.col", "\n".join(lines))[1] == {frozenset("12")}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.col", "p edge 10000000000 0 2", "line 1: 10,000,000,000 nodes is outside the limit"),
        ("g.col", "p edge 2 1 2\ne 1 3", "line 2: vertices are numbered from 1 to 2"),
        ("g.col", "p edge 9 5 2\ne 1 3", "cut short"),
        ("g.graphml", "<graphml>\n<graph>", "not valid GraphML: .*line 2"),
        ("g.gml", "graph [ node [", "not valid GML"),
    ],
)
def test_bad_files_are_refused(name, text, message):
    with pytest.raises(InputError, match=message):
        read(name, text)


def test_graphml_keeps_ids_and_types():
    nx.write_graphml(network([("007", "7")], {"007": 3}), "g.graphml")
    assert read("g.graphml") == ({"007": 3}, {frozenset(("007", "7"))})


def test_gml_may_repeat_a_link():
    text = 'graph [ directed 1 node [ id 1 value "x" ] node [ id 2 ]' + " edge [ source 1 target 2 ]" * 2 + " ]"
    assert read("g.gml", text) == ({"1": "x"}, {frozenset("12")})
