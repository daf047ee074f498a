import math

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import solve
from support.graphs import MHE, NODE_OBJECTIVES, known_of, network, optimum, score, small_graphs

objectives = st.sampled_from(NODE_OBJECTIVES)


def checked(graph, algorithm, objective):
    """Return the value and the optimum, once the value is recounted and the bound confirmed."""
    result = solve(graph, algorithm=algorithm, **objective)
    best = optimum(graph, **objective)
    assert result.value == pytest.approx(score(graph, known_of(graph) | result.predictions, **objective))
    assert result.value <= best + 1e-9 <= result.upper_bound + 2e-9
    assert result.known + result.predicted + result.unreached == len(graph)
    return result.value, best


@given(small_graphs(), objectives)
def test_greedy_is_the_best_single_colour_and_within_one_kth(graph, objective):
    value, best = checked(graph, "greedy", objective)
    colours = set(known_of(graph).values())
    assert value == max(score(graph, dict.fromkeys(graph, colour) | known_of(graph), **objective) for colour in colours)
    assert value * len(colours) >= best


@given(small_graphs())
def test_growth_keeps_its_ratio(graph):
    value, best = checked(graph, "growth", {"objective": "mhv"})
    degree = max(degree for _, degree in graph.degree)
    assert value * max(degree * (degree - 1) * (degree + 1), 1) >= best


@given(small_graphs(), objectives)
def test_growth_colours_all_it_can_reach_and_makes_a_known_node_happy_if_one_can_be(graph, objective):
    value, _ = checked(graph, "growth", objective)
    known = known_of(graph)
    reachable = {node for start in known for node in nx.node_connected_component(graph, start)}
    assert solve(graph, algorithm="growth", **objective).predictions.keys() == reachable - known.keys()
    for node, colour in known.items():
        star = network([(node, other) for other in graph[node]], {}, [node])
        colours = {other: known.get(other, colour) for other in star}
        agreeing = sum(colours[other] == colour for other in graph[node])
        assert value >= 1 or agreeing < objective.get("q", objective.get("rho", 1) * graph.degree[node])


@given(small_graphs())
def test_division_is_within_a_half(graph):
    value, best = checked(graph, "division", MHE)
    assert 2 * value >= best - 1e-9


@given(small_graphs(colours=2, blanks=8), st.sampled_from([MHE, {"objective": "mhv"}]))
def test_one_cut_solves_two_values(graph, objective):
    value, best = checked(graph, "exact", objective)
    assert value == pytest.approx(best)
    assert solve(graph, algorithm="exact", work_limit=1e-3, **objective).optimal


@given(small_graphs(), st.sampled_from([MHE, *NODE_OBJECTIVES]), st.sampled_from(["predict", "community"]))
def test_predictions_are_scored_and_bounded_like_any_colouring(graph, objective, algorithm):
    checked(graph, algorithm, objective)
    known = known_of(graph)
    reachable = {node for start in known for node in nx.node_connected_component(graph, start)}
    predictions = solve(graph, algorithm=algorithm, **objective).predictions
    assert predictions.keys() == reachable - known.keys()
    assert set(predictions.values()) <= set(known.values())


def test_known_nodes_of_one_colour_are_not_merged():
    """Merging each colour into one node, as the paper's 2-MHV proof does, would prefer B here."""
    links = [("x", "a1"), ("x", "a2"), ("x", "a3"), ("x", "y"), ("y", "b"), ("y", "z"), ("z", "b")]
    graph = network(links, {"a1": "A", "a2": "A", "a3": "A", "b": "B"})
    result = solve(graph, algorithm="exact")
    assert (result.predictions["x"], result.value) == ("A", optimum(graph, objective="mhv"))


def test_greedy_s_share_of_the_optimum_is_stated():
    graph = network([(0, 1), (1, 2), (2, 3), (3, 4)], {0: "A", 2: "B", 4: "C"})
    assert solve(graph, algorithm="greedy").guarantee == "at least 1/3 of the optimum"
    assert solve(graph, algorithm="growth").guarantee == "at least 1/6 of the optimum"


# The paper's hardness proofs turn MHE into each of the other objectives, with a known change in the optimum.
mhe_instances = small_graphs(colours=3, blanks=3).filter(
    lambda graph: len(set(known_of(graph).values())) == 3 and 0 < graph.size() < 9 and not nx.number_of_isolates(graph)
)


def subdivided(graph):
    return network([(end, ("x", link)) for link in graph.edges for end in link], known_of(graph))


def exact_value(graph, **objective):
    result = solve(graph, algorithm="exact", **objective)
    assert result.optimal
    return result.value


@given(mhe_instances)
def test_reduction_to_mhv(graph):
    reduced = subdivided(graph)
    reduced.update(network([(("c", c), node) for c in range(3) for node in graph], {("c", c): c for c in range(3)}))
    assert exact_value(reduced, objective="mhv") == optimum(graph, objective="mhe")


@pytest.mark.parametrize("seed", range(4))
def test_reductions_to_soft_and_hard(seed):
    graph = network(nx.gnm_random_graph(5, 7, seed).edges, {0: 0, 1: 1, 2: 2})
    best = optimum(graph, objective="mhe")
    degree = max(degree for _, degree in graph.degree)

    hard = subdivided(graph)
    hard.add_edges_from((("x", link), ("y", link, i)) for link in graph.edges for i in range(degree - 1))
    assert exact_value(hard, objective="hard", q=degree + 1) == best

    rho = 0.75
    colours = 3
    soft = subdivided(graph)
    helpers = math.ceil((rho * colours + 2 * rho - 3) / (1 - rho))
    soft.add_edges_from((("x", link), ("y", link, i)) for link in graph.edges for i in range(helpers))
    pinned = [(("x", link), ("z", link, c)) for link in graph.edges for c in range(colours)]
    pinned += [(node, ("w", node, i, c)) for node in graph for i in range(degree) for c in range(colours)]
    soft.update(network(pinned, {leaf: leaf[-1] for _, leaf in pinned}))
    assert exact_value(soft, objective="soft", rho=rho) == degree * len(graph) + (helpers + 1) * graph.size() + best
