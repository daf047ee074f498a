"""The bounds of whole problems, also with fewer groups than colours, as large graphs have."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import solve
from happygraph.solvers.objectives import Objective
from happygraph.solvers.optimize import part, threshold_bound
from happygraph.solvers.optimize.budget import Budget
from happygraph.solvers.optimize.nets import nets_of, restrict
from happygraph.solvers.optimize.open_nodes import OpenNodes
from support.graphs import MHE, NODE_OBJECTIVES, dataset_of, homophilous, network, optimum, small_graphs
from support.nets import any_colouring, best_of, small_nets

THRESHOLDS = [*NODE_OBJECTIVES[1:], {"objective": "soft", "rho": 1.0}, {"objective": "hard", "q": 3}]


def problem_of(graph, objective, weight=None, **threshold):
    dataset = dataset_of(graph, weight=weight)
    known = dataset.known.colours()
    return dataset.sharded.whole(), Objective(objective, **threshold), known, np.where(known < 0, known.max(), known)


def threshold_bounds(graph, objective):
    whole, chosen, known, colours = problem_of(graph, **objective)
    problem = OpenNodes(whole, chosen, known)
    relaxed = threshold_bound.ThresholdBound(problem, np.zeros(1, np.int32))
    for steps in 1, 300, 100_000, 100_000:
        if relaxed.worth_tightening(0, relaxed.bound):
            suggested = relaxed.tighten(colours, steps, np.random.default_rng(0))
            assert (suggested == known)[known >= 0].all()
            assert set(suggested) <= set(known[known >= 0])
        yield relaxed.bound


@pytest.mark.parametrize("objective", THRESHOLDS, ids=str)
@given(graph=small_graphs(), groups=st.sampled_from([1, 2, 12]), widest=st.sampled_from([4, 64]))
def test_no_bound_on_a_threshold_is_below_the_optimum(graph, groups, widest, objective):
    with patch.multiple(threshold_bound, FIRST_GROUPS=groups, WIDEST_NET=widest):
        assert min(threshold_bounds(graph, objective)) >= optimum(graph, **objective)


@pytest.mark.parametrize("objective", [{"objective": "soft", "rho": 0.5}, {"objective": "hard", "q": 1}], ids=str)
def test_the_bound_sees_that_two_nodes_need_one_neighbour(objective):
    graph = network([("a", "x"), ("x", "b")], {"a": "A", "b": "B"})
    assert min(threshold_bounds(graph, objective)) == optimum(graph, **objective) == 2


def bound_by_groups(nets, colours, groups):
    with Budget(None, 1) as budget, patch.object(part, "colours_that_fit", return_value=groups):
        searched = part.Part(np.arange(len(colours)), nets, colours, budget, 0, 0)
        for _ in range(3):
            searched.run_round()
    return searched.bound


@pytest.mark.parametrize("objective", [MHE, NODE_OBJECTIVES[0]], ids=str)
@given(graph=small_graphs(), groups=st.integers(1, 3))
def test_no_bound_on_groups_of_colours_is_below_the_optimum(graph, groups, objective):
    whole, chosen, known, colours = problem_of(graph, **objective)
    blanks = np.flatnonzero(known < 0)
    nets, won = restrict(nets_of(whole, chosen), colours, blanks)
    assert won + bound_by_groups(nets, colours[blanks], groups) >= optimum(graph, **objective) - 1e-9


@given(small_nets(), st.randoms())
def test_two_groups_bound_any_nets_of_three_colours(nets, random):
    assert bound_by_groups(nets, any_colouring(nets, random), 2) >= best_of(nets) - 1e-9


def test_a_few_groups_bound_many_colours_closely():
    graph, _ = homophilous(3_000, 30, known_share=0.1, loyalty=0.5)
    with patch.object(part, "colours_that_fit", return_value=6):
        result = solve(graph, algorithm="optimize", work_limit=0.5)
    assert result.value < result.upper_bound < 1.15 * result.value
