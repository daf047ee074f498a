import contextlib
import json
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import InputError
from happygraph.core.columns import VALUES
from happygraph.formats.registry import read_files
from happygraph.formats.source import FileSource
from support.commands import cli
from support.graphs import homophilous, known_of, network, small_graphs


def read(name, text=None, **options):
    if text is not None:
        Path(name).write_text(text)
    raw = read_files(FileSource(paths=(Path(name),), **options)).raw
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
        ("g.graphml", "<graphml>\n<graph>", "line 2: this is not valid XML: it is cut short"),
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


def node_link(graph, path):
    Path(path).write_text(json.dumps(nx.node_link_data(graph, edges="links")))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, node_link])
@given(graph=small_graphs())
def test_what_networkx_writes_is_told_by_content_and_reads_back(write, graph):
    write(graph, "graph.dat")
    values = {str(node): value for node, value in known_of(graph).items()}
    assert read("graph.dat") == (values, {frozenset(map(str, link)) for link in graph.edges})


def test_d3_may_name_nodes_by_their_place():
    text = '{"nodes": [{"name": "a", "class": 1}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}'
    assert read("g.json", text, id="name") == ({"a": 1}, {frozenset("ab")})


def test_gexf_of_any_version_may_hold_lists():
    text = """<gexf xmlns="http://gexf.net/1.3"><graph><attributes class="node">
        <attribute id="0" title="keywords" type="liststring"/></attributes><nodes>
        <node id="a"><attvalues><attvalue for="0" value="[x, y]"/></attvalues></node>
        <node id="b"><attvalues><attvalue for="0" value="x|z"/></attvalues></node></nodes>
        <edges><edge source="a" target="b"/></edges></graph></gexf>"""
    assert read("g.gexf", text) == ({"a": ["x", "y"], "b": ["x", "z"]}, {frozenset("ab")})


GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
    <key id="n" for="node" attr.name="name" attr.type="string"/><key id="v" for="node" attr.name="attribute" {}/>
    <graph edgedefault="undirected"><node id="n0"><data key="n">Ann</data><data key="v">{}</data></node>
    <node id="n1"><data key="n">Bo</data><data key="v">{}</data></node>
    <edge source="n0" target="n1"/></graph></graphml>"""


def test_igraph_s_nan_is_blank_and_its_names_can_be_the_ids():
    graphml = GRAPHML.format('attr.type="double"', "2", "NaN")
    assert read("g.graphml", graphml, id="name") == ({"Ann": 2}, {frozenset(("Ann", "Bo"))})
    gml = 'graph\n[ node [ id 0 value "NaN" ] node [ id 1 value NaN ] edge [ source 0 target 1 weight NaN ]\n'
    assert read("g.gml", gml + "edge [ source 0 target 1 weight 2 ] ]", weight="weight")[0] == {"0": "NaN"}
    with pytest.raises(InputError, match="repeats the name 'Ann'"):
        read("g.graphml", graphml.replace("Bo", "Ann"), id="name")


@pytest.mark.parametrize(("kind", "cell", "items"), [("string", '["a","b"]', ["a", "b"]), ("long", "[1,2]", [1, 2])])
def test_apoc_s_lists_are_lists(kind, cell, items):
    assert read("g.graphml", GRAPHML.format(f'attr.type="{kind}" attr.list="{kind}"', cell, "[]"))[0] == {"n0": items}


def test_the_way_round_that_a_col_edge_is_written_changes_nothing():
    graph, _ = homophilous(200, loyalty=0.5)
    outputs = []
    for links in graph.edges, [link[:: 1 if link[0] % 2 else -1] for link in graph.edges]:
        lines = [f"p edge 200 {graph.size()} 4", *(f"e {u + 1} {v + 1}" for u, v in links)]
        Path("g.col").write_text("\n".join(lines + [f"n {n + 1} {value[-1]}" for n, value in known_of(graph).items()]))
        assert cli("solve", "g.col", "--output", "out.csv").code == 0
        outputs.append(Path("out.csv").read_text())
    assert outputs[0] == outputs[1]
