import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import solve
from happygraph.solvers.graph.adjacency import pointers
from happygraph.solvers.optimize import moves
from happygraph.solvers.optimize.budget import Budget, Meter
from happygraph.solvers.optimize.cheap_bounds import cut_bounds, even_split_bound
from happygraph.solvers.optimize.flow import build_network, minimum_cut
from happygraph.solvers.optimize.integer import rewards_of, solve_program
from happygraph.solvers.optimize.nets import Nets
from happygraph.solvers.optimize.reductions import Core, isolate, shrink, split
from happygraph.solvers.optimize.relaxation import Relaxation
from support.graphs import MHE, NODE_OBJECTIVES, homophilous, known_of, network, optimum, score, small_graphs

OBJECTIVES = [MHE, *NODE_OBJECTIVES]
COLOURS = 3


@st.composite
def small_nets(draw):
    count = draw(st.integers(2, 6))
    members = st.lists(st.integers(0, count - 1), min_size=1, max_size=4, unique=True)
    net = st.tuples(members, st.sampled_from([0.3, 1.0, 2.0, 5.0]), st.sampled_from([-1, -1, -1, 0, 1, 2]))
    groups, weights, anchors = zip(([0], 1.0, 0), *draw(st.lists(net, min_size=3, max_size=14)), strict=True)
    flat = np.array([member for group in groups for member in group], np.int32)
    return Nets(pointers(np.array(list(map(len, groups)))), flat, np.array(weights), np.array(anchors, np.int32), count)


def worth(nets, colours):
    total = 0
    for net, (weight, anchor) in enumerate(zip(nets.weights, nets.anchors, strict=True)):
        seen = {colours[member] for member in nets.members[nets.indptr[net] : nets.indptr[net + 1]]}
        total += weight * (len(seen) == 1 and anchor in (-1, *seen))
    return total


def best_of(nets, choices=None):
    return max(
        worth(nets, colours) for colours in itertools.product(*(choices or [range(COLOURS)] * nets.vertex_count))
    )


def meter():
    fresh = Meter(np.zeros(1, np.int32))
    fresh.allow(1e12)
    return fresh


def any_colouring(nets, random):
    return np.array([random.randrange(COLOURS) for _ in range(nets.vertex_count)], np.int32)


@given(st.integers(0, 10**6), st.booleans())
def test_minimum_cut_matches_networkx(seed, largest):
    random, graph = np.random.default_rng(seed), nx.gnm_random_graph(25, 70, seed, directed=True)
    capacities, excess = random.integers(0, 6, 70).astype(float), random.integers(-6, 7, 25).astype(float)
    arcs, forward = build_network(25, *np.array(graph.edges).T)
    room = np.zeros(140)
    room[forward] = capacities
    side, _ = minimum_cut(arcs, room, excess.copy(), largest, np.zeros(1, np.int32))
    nx.set_edge_attributes(graph, dict(zip(graph.edges, capacities, strict=True)), "capacity")
    graph.add_weighted_edges_from([("s", n, max(e, 0)) for n, e in enumerate(excess)], "capacity")
    graph.add_weighted_edges_from([(n, "t", max(-e, 0)) for n, e in enumerate(excess)], "capacity")
    source_side = {"s", *np.flatnonzero(side).tolist()}
    cut = sum(room for u, v, room in graph.edges(data="capacity") if u in source_side and v not in source_side)
    assert cut == nx.minimum_cut_value(graph, "s", "t")


@given(small_nets(), st.randoms(), st.integers(0, COLOURS - 1), st.booleans())
def test_an_expansion_is_the_best_way_to_switch_to_its_colour(nets, random, colour, largest):
    colours = any_colouring(nets, random)
    best = best_of(nets, [{own, colour} for own in colours.tolist()])
    colours[moves.Terrain(nets, meter()).expand(colours, colour, moves.ANYWHERE, largest)] = colour
    assert worth(nets, colours) == pytest.approx(best)


@given(small_nets(), st.randoms())
def test_shrinking_and_splitting_lose_neither_the_optimum_nor_what_was_found(nets, random):
    colours = any_colouring(nets, random)
    before = worth(nets, colours)
    core = shrink(Core(nets, np.arange(nets.vertex_count), 0.0), colours, meter())
    assert core.won + sum(best_of(part) for *_, part in split(core.nets)) == pytest.approx(best_of(nets))
    assert worth(nets, colours) >= before - 1e-9


@given(small_nets(), st.integers(0, COLOURS - 1), st.integers(1, 4))
def test_an_isolating_cut_within_a_region_keeps_the_optimum(nets, colour, size):
    class Nearsighted(moves.Terrain):
        def _within(self, *_):
            return self.region(np.array([0]), size)

    side = isolate(Nearsighted(nets, meter()), colour, moves.NEARBY)
    choices = [[colour] if vertex in side else range(COLOURS) for vertex in range(nets.vertex_count)]
    assert best_of(nets, choices) == pytest.approx(best_of(nets))


@given(small_nets(), st.randoms())
def test_no_bound_is_below_the_optimum(nets, random):
    relaxation, bounds = Relaxation(nets, COLOURS, any_colouring(nets, random)), []
    for steps in 1, 300, 100_000:
        relaxation.improve(steps, np.zeros(1, np.int32))
        bounds.append(relaxation.bound())
    assert min(even_split_bound(nets), *cut_bounds(nets, meter()), *bounds) >= best_of(nets) - 1e-9
    assert bounds[-1] == pytest.approx(relaxation.fractional_value(), abs=0.05)
    forced = best_of(nets, [[1]] + [range(COLOURS)] * (nets.vertex_count - 1))
    assert bounds[-1] - relaxation.regrets()[0, 1] >= forced - 1e-9


@given(small_nets(), st.randoms())
def test_the_integer_program_finds_and_proves_the_optimum(nets, random):
    allowed = np.ones((nets.vertex_count, COLOURS), bool)
    found, bound = solve_program(
        rewards_of(nets, allowed), allowed, any_colouring(nets, random), Budget(None, None), meter()
    )
    assert worth(nets, found) == pytest.approx(best_of(nets)) == pytest.approx(bound)


@given(small_nets(), st.randoms())
def test_fusing_is_no_worse_than_either_colouring(nets, random):
    one, other = any_colouring(nets, random), any_colouring(nets, random)
    assert worth(nets, moves.fuse(nets, one, other)) >= max(worth(nets, one), worth(nets, other)) - 1e-9


@pytest.mark.parametrize("objective", OBJECTIVES, ids=str)
@given(graph=small_graphs(), work=st.sampled_from([1e-6, 1e-4, 1e-3]))
def test_cut_short_it_claims_nothing_false_and_matches_the_paper(graph, work, objective):
    result, best = solve(graph, algorithm="optimize", work_limit=work, **objective), optimum(graph, **objective)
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


@pytest.mark.parametrize("objective", [MHE, *NODE_OBJECTIVES[:2]], ids=str)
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
