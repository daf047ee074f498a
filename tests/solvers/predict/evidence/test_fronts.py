import numpy as np

from happygraph.solvers.predict.evidence.fronts import Fronts
from support.evidence import Asked, best
from support.graphs import drifting, homophilous


def test_values_stay_apart_far_from_the_known_nodes():
    graph, truth = drifting(2_000)
    asked = Asked(Fronts, graph)
    assert (
        np.mean([best(asked.proposals(node)["growing regions"]) == truth[node] for node in range(1_900, 2_000)]) > 0.7
    )


def test_it_costs_nothing_where_known_nodes_are_spread_out():
    assert not Asked(Fronts, homophilous()[0]).applies
