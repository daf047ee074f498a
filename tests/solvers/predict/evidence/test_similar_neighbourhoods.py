import networkx as nx

from happygraph.solvers.predict.evidence.similar_neighbourhoods import SimilarNeighbourhoods
from support.evidence import Asked
from support.graphs import network


def test_on_a_dense_graph_each_blank_resembles_its_own_community():
    links = nx.planted_partition_graph(2, 40, 0.5, 0.05, seed=1).edges
    asked = Asked(SimilarNeighbourhoods, network(links, {node: node // 40 for node in range(0, 80, 8)}))
    for node in range(1, 80, 8):
        own, other = (asked.features(node, value) for value in (node // 40, 1 - node // 40))
        assert own["regression"] > other["regression"] + 1
        assert own["centroid"] > other["centroid"] + 1


def test_it_does_not_apply_to_a_sparse_graph():
    assert not Asked(SimilarNeighbourhoods, network(nx.path_graph(50).edges, {0: "A"})).applies
