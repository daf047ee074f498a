import pytest

from happygraph.solvers.predict.evidence.two_links import TwoLinks
from support.evidence import Asked
from support.graphs import network


def test_each_neighbour_shares_one_vote_among_its_own_neighbours():
    graph = network([(0, 1), (1, 2), (0, 3), (3, 4), (3, 5), (3, 6)], {1: "adjacent", 2: "A", 4: "B"})
    assert Asked(TwoLinks, graph).proposals(0)["two links away"] == pytest.approx({"A": 1 / 2, "B": 1 / 4})
