import networkx as nx
import numpy as np
import pytest
from networkx.algorithms.node_classification import harmonic_function

from happygraph import solve
from support.graphs import drifting, homophilous, known_in_patches, network, share_right


@pytest.mark.parametrize("value", [True, ["fraud", "review"]])
def test_one_value_gets_a_warning_no_accuracy_and_no_confidence_that_would_be_accepted(value):
    result = solve(network(homophilous(1_000)[0].edges, dict.fromkeys(range(0, 1_000, 40), value)))
    assert (result.predicted, result.accuracy) == (975, None)
    assert "cannot be tested" in result.warnings[0]
    assert np.max(list(result.confidence.values())) <= 0.5


def test_one_known_node_a_class_gets_no_figure():
    graph = nx.ring_of_cliques(8, 10)
    nx.set_node_attributes(graph, {10 * clique + 5: clique for clique in range(8)}, "attribute")
    result = solve(graph)
    assert share_right(result.predictions, {node: node // 10 for node in graph}) > 0.9
    assert (result.accuracy, "Too few known values" in result.warnings[0]) == (None, True)


@pytest.mark.parametrize("seed", range(3))
def test_patches_get_a_warning_and_a_wider_interval_and_spread_nodes_get_neither(seed):
    graph, truth = homophilous(3_000, known_share=0.1, seed=seed)
    spread = solve(graph)
    patchy = solve(known_in_patches(graph, truth, patches=6, size=50, seed=seed))
    assert (spread.warnings, "lie together in patches" in patchy.warnings[0]) == ((), True)
    assert spread.accuracy.low - 0.02 < share_right(spread.predictions, truth) < spread.accuracy.high + 0.02
    assert patchy.accuracy.low < share_right(patchy.predictions, truth)
    assert patchy.accuracy.high - patchy.accuracy.low > spread.accuracy.high - spread.accuracy.low


def test_far_from_the_known_half_it_beats_the_harmonic_function_and_warns():
    leads = []
    for seed in range(10):
        graph, truth = drifting(seed=seed)
        result = solve(graph)
        assert "may be far off" in result.warnings[0]
        theirs = dict(zip(graph, harmonic_function(graph, label_name="attribute"), strict=True))
        theirs = {node: theirs[node] for node in result.predictions}
        leads.append(share_right(result.predictions, truth) - share_right(theirs, truth))
    assert min(leads) > 0
