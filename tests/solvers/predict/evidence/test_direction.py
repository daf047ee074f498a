import networkx as nx

from happygraph.solvers.predict.evidence.direction import Direction
from support.evidence import Asked


def test_each_way_votes_apart_and_a_mutual_link_has_no_direction():
    graph = nx.DiGraph([(0, 1), (2, 0), (0, 3), (3, 0)])
    nx.set_node_attributes(graph, {1: "cited", 2: "citing", 3: "both"}, "attribute")
    assert Asked(Direction, graph).proposals(0) == {"outgoing links": {"cited": 1}, "incoming links": {"citing": 1}}
