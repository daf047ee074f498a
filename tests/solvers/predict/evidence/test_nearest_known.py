import networkx as nx

from happygraph.solvers.predict.evidence.nearest_known import NearestKnown
from support.evidence import Asked
from support.graphs import network


def test_it_reaches_as_far_as_any_path_and_no_further():
    asked = Asked(NearestKnown, network(nx.path_graph(100).edges, {0: "left", 99: "right"}, ["alone"]))
    proposed = [asked.proposals(node)["nearest known"] for node in (49, 50, "alone")]
    assert proposed == [{"left": 1}, {"right": 1}, {}]
    assert asked.covered() == set(range(100))
