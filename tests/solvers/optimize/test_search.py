import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import solve
from support.graphs import MHE, NODE_OBJECTIVES, homophilous, known_of, network, optimum, score, small_graphs

OBJECTIVES = [MHE, *NODE_OBJECTIVES]


@pytest.mark.parametrize("objective", OBJECTIVES, ids=str)
@given(graph=small_graphs(), work=st.sampled_from([1e-6, 1e-4, 1e-3]))
def test_cut_short_it_claims_nothing_false_and_matches_the_paper(graph, work, objective):
    result = solve(graph, algorithm="optimize", work_limit=work, **objective)
    best = optimum(graph, **objective)
    assert result.value == pytest.approx(score(graph, known_of(graph) | result.predictions, **objective))
    assert result.upper_bound >= best - 1e-9
    assert not result.optimal or result.value == pytest.approx(best)
    for name in ["division"] if objective is MHE else ["greedy", "growth"]:
        assert result.value >= solve(graph, algorithm=name, **objective).value - 1e-9


@pytest.mark.parametrize("objective", OBJECTIVES, ids=str)
@given(graph=small_graphs())
def test_exact_proves_the_optimum(graph, objective):
    result = solve(graph, algorithm="exact", **objective)
    assert result.optimal
    assert result.value == result.upper_bound == pytest.approx(optimum(graph, **objective))


@pytest.mark.parametrize("unit", [1, 0.37, 1e-9])
def test_a_gap_in_the_relaxation_is_closed_by_the_integer_program(unit):
    """The smallest multiway cut whose linear relaxation is fractional."""
    links = [(pair, end, 2 * unit) for pair in ("ab", "bc", "ac") for end in pair]
    links += [(one, other, unit) for one, other in itertools.combinations(("ab", "bc", "ac"), 2)]
    graph = network(links, {end: end for end in "abc"})
    result = solve(graph, algorithm="optimize", **MHE)
    assert result.optimal
    assert result.value / unit == pytest.approx(optimum(graph, **MHE) / unit)


@pytest.mark.parametrize("objective", [MHE, *NODE_OBJECTIVES[:2], NODE_OBJECTIVES[-1]], ids=str)
def test_a_work_limit_repeats_exactly_and_beats_the_paper(objective):
    graph, _ = homophilous(2_500, 12, known_share=0.3, loyalty=0.5)
    first, second = (solve(graph, algorithm="optimize", work_limit=0.3, seed=7, **objective) for _ in range(2))
    assert (first.predictions, first.upper_bound) == (second.predictions, second.upper_bound)
    for name in ["division"] if objective is MHE else ["greedy", "growth"]:
        assert first.value > solve(graph, algorithm=name, **objective).value


def test_exact_says_when_it_is_unproven():
    result = solve(homophilous(800, 8, loyalty=0.3)[0], algorithm="exact", objective="soft", work_limit=0.01)
    assert not result.optimal
    assert any("unproven" in warning for warning in result.warnings)


def test_one_unit_short_of_a_huge_optimum_is_not_optimal():
    links = [(0, 1, 1e10), (0, 3, 3), (2, 4, 3), (3, 4, 2), (2, 5, 1), (5, 6, 5), (0, 6, 2)]
    graph = network(links, {0: "a", 1: "a", 2: "b"})
    for algorithm in "division", "exact":
        result = solve(graph, algorithm=algorithm, **MHE)
        assert result.upper_bound >= optimum(graph, **MHE)
        assert result.optimal == (algorithm == "exact")


def test_a_blank_that_cannot_be_happy_still_joins_its_neighbours():
    links = [("x", "a1"), ("x", "a2"), ("x", "b"), ("a1", "b"), ("a2", "b"), ("c", "y")]
    graph = network(links, {"a1": "A", "a2": "A", "b": "B", "c": "C"})
    assert solve(graph, algorithm="optimize").predictions == {"x": "A", "y": "C"}
