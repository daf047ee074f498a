import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from happygraph.solvers.optimize.flow import build_network, minimum_cut


@given(st.integers(0, 10**6), st.booleans())
def test_minimum_cut_matches_networkx(seed, largest):
    random = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(25, 70, seed, directed=True)
    capacities = random.integers(0, 6, 70).astype(float)
    excess = random.integers(-6, 7, 25).astype(float)
    arcs, forward = build_network(25, *np.array(graph.edges).T)
    residual = np.zeros(140)
    residual[forward] = capacities
    side, _ = minimum_cut(arcs, residual, excess.copy(), largest, np.zeros(1, np.int32))
    nx.set_edge_attributes(graph, dict(zip(graph.edges, capacities, strict=True)), "capacity")
    graph.add_weighted_edges_from([("s", n, max(e, 0)) for n, e in enumerate(excess)], "capacity")
    graph.add_weighted_edges_from([(n, "t", max(-e, 0)) for n, e in enumerate(excess)], "capacity")
    source_side = {"s", *np.flatnonzero(side).tolist()}
    cut = sum(residual for u, v, residual in graph.edges(data="capacity") if u in source_side and v not in source_side)
    assert cut == nx.minimum_cut_value(graph, "s", "t")
