import networkx as nx
import numpy as np
import pytest

from happygraph import solve
from support.graphs import homophilous, known_of, network, share_right


def test_it_beats_the_paper_s_algorithms_and_knows_how_well_it_does():
    graph, truth = homophilous(4_000, 6, known_share=0.15, loyalty=0.55)
    result = solve(graph)
    right = share_right(result.predictions, truth)
    assert all(
        right > share_right(solve(graph, algorithm=a).predictions, truth) + 0.03 for a in ("growth", "community")
    )
    assert result.accuracy.low < right < result.accuracy.high
    assert result.accuracy.baseline < 0.35
    assert not result.warnings
    for low, high in (0, 0.6), (0.6, 0.9), (0.9, 1):
        group = {node: value for node, value in result.predictions.items() if low < result.confidence[node] <= high}
        assert share_right(group, truth) == pytest.approx(
            np.mean([result.confidence[node] for node in group]), abs=0.07
        )


def test_min_confidence_trades_coverage_for_accuracy():
    graph, truth = homophilous(loyalty=0.55)
    everything = solve(graph)
    sure = solve(graph, min_confidence=0.8)
    assert sure.predictions == {
        n: value for n, value in everything.predictions.items() if everything.confidence[n] >= 0.8
    }
    assert sure.withheld == everything.predicted - sure.predicted > 0
    assert share_right(sure.predictions, truth) > share_right(everything.predictions, truth)
    assert sure.accuracy.expected > everything.accuracy.expected


def test_it_warns_when_links_tell_nothing():
    result = solve(homophilous(2_000, loyalty=0)[0])
    assert any("tell little or nothing" in warning for warning in result.warnings)
    assert np.mean(list(result.confidence.values())) < 0.5


def test_a_result_that_paints_everything_alike_gets_a_warning():
    assert any("Nearly every blank" in warning for warning in solve(homophilous()[0], algorithm="greedy").warnings)


def test_it_learns_that_neighbours_differ():
    graph = nx.bipartite.random_graph(200, 200, 0.02, seed=1)
    nx.set_node_attributes(graph, {node: node < 200 for node in range(0, 400, 3)}, "attribute")
    assert share_right(solve(graph).predictions, {node: node < 200 for node in graph}) > 0.95


def test_it_learns_the_direction_of_links():
    random = np.random.default_rng(0)
    graph = nx.DiGraph()
    truth = {node: int(random.integers(3)) for node in range(600)}
    for node, value in truth.items():
        graph.add_edge(node, f"like {node}")
        graph.add_edge(f"unlike {node}", node)
        graph.add_nodes_from(
            [(f"like {node}", {"attribute": value}), (f"unlike {node}", {"attribute": (value + 1) % 3})]
        )
    nx.set_node_attributes(graph, {node: truth[node] for node in range(400)}, "attribute")
    assert share_right(solve(graph).predictions, truth) > 0.9


def test_two_known_values_split_the_karate_club():
    graph = nx.karate_club_graph()
    truth = nx.get_node_attributes(graph, "club")
    for node in range(1, 33):
        del graph.nodes[node]["club"]
    result = solve(graph, property="club")
    assert share_right(result.predictions, truth) > 0.9
    assert any("Too few" in warning for warning in result.warnings)


def test_a_blank_far_from_any_known_value_is_still_predicted():
    result = solve(network(nx.path_graph(400).edges, {0: "left", 399: "right"}))
    assert (result.predicted, result.predictions[100], result.predictions[300]) == (398, "left", "right")


@pytest.mark.parametrize("algorithm", ["predict", "growth", "optimize", "community"])
def test_the_order_of_nodes_and_links_does_not_matter(algorithm):
    graph = homophilous(300)[0]
    random = np.random.default_rng(0)
    links = random.permutation(list(graph.edges))[:, ::-1].tolist()
    shuffled = network(links, known_of(graph), random.permutation(300).tolist())
    one, other = (solve(each, algorithm=algorithm, work_limit=0.1) for each in (graph, shuffled))
    assert (one.predictions, one.confidence) == (other.predictions, other.confidence)


def test_lists_are_ranked_and_spellings_merged():
    known = {1: ["Graph  Theory", "cuts"], 2: ["graph theory"], 3: ["graph theory", "ﬂows"], 4: ["flows"], 5: ["flows"]}
    graph = network([(0, 1), (0, 2), (0, 3), (4, 5)], known)
    result = solve(graph, top=2)
    assert result.predictions[0][0] == "graph theory"
    assert result.confidence[0] == sorted(result.confidence[0], reverse=True)
    assert (len(result.predictions[0]), result.counts["merged_spellings"], result.upper_bound) == (2, 2, None)
    assert "Graph  Theory" in solve(graph, exact_values=True).predictions[0]


def test_a_one_value_algorithm_takes_the_commonest_of_each_list():
    graph = network([(0, 1), (2, 3)], {1: "rare;common", 3: "b;a", 4: "common"})
    assert solve(graph, algorithm="growth", separator=";").predictions == {0: ["common"], 2: ["a"]}


def test_text_predicts_a_paper_without_citations():
    graph, truth = homophilous(300, 3)
    for node, value in truth.items():
        graph.nodes[node]["title"] = f"On {['owls', 'ships', 'bread'][int(value[-1])]} number {node}"
    graph.add_nodes_from([("alone", {"title": "More ships"}), ("mute", {"title": "Zzz"})])
    result = solve(graph, text="title")
    assert (result.predictions["alone"], result.unreached) == ("topic 1", 1)
    assert result.accuracy.expected > 0.95


def test_a_lone_node_with_empty_texts_is_unreached():
    graph = network([(0, 1)], {0: "A", 1: "B"}, ["lone"])
    graph.add_nodes_from(
        [(0, {"title": "Owls."}), (1, {"abstract": "The bats."}), ("lone", {"title": "", "abstract": "The."})]
    )
    assert solve(graph, text=["title", "abstract"]).unreached == 1


def features_of(kind, value, random):
    """Return a feature that points to the value most of the time."""
    value = value if random.random() < 0.85 else random.integers(4)
    return {
        "number": 1990 + 8 * value + 8 * random.random(),
        "category": "abcd"[value],
        "boolean": bool(value % 2),
        "tags": [f"author {value} {author}" for author in random.integers(15, size=3)],
        "embedding": (3 * np.eye(16)[value] + random.normal(size=16)).tolist(),
        "place": [value // 2 + 0.3 * random.random(), value % 2 + 0.3 * random.random()],
    }[kind]


@pytest.mark.parametrize("lists", [False, True])
@pytest.mark.parametrize("kind", ["number", "category", "boolean", "tags", "embedding", "place"])
def test_each_kind_of_feature_helps_and_predicts_nodes_without_links(kind, lists):
    graph, truth = homophilous(loyalty=0.3)
    graph.remove_edges_from(list(graph.edges(range(500, 600))))
    random = np.random.default_rng(0)
    for node, data in graph.nodes(data=True):
        if lists and data:
            data["attribute"] = [data["attribute"]]
        data["x"] = features_of(kind, int(truth[node][-1]), random) if node % 10 else None
    truth = {node: [value] if lists else value for node, value in truth.items()}
    result = solve(graph, features="x", top=1)
    assert share_right(result.predictions, truth) > share_right(solve(graph, top=1).predictions, truth) + 0.05
    assert {node for node in range(500, 600) if node % 10} - known_of(graph).keys() <= result.predictions.keys()
    assert share_right(result.predictions, truth) == pytest.approx(result.accuracy.expected, abs=0.12)
    assert result.predictions == solve(graph, features="x", top=1).predictions


def test_a_feature_of_pure_noise_costs_little_even_with_few_known_values():
    graph, truth = homophilous(1_500, known_share=0.04)
    nx.set_node_attributes(graph, dict(enumerate(np.random.default_rng(0).normal(size=(1_500, 32)))), "x")
    assert (
        share_right(solve(graph, features="x").predictions, truth) > share_right(solve(graph).predictions, truth) - 0.01
    )


@pytest.mark.parametrize("cells", [[None] * 3, ["same"] * 3, [[1.0] * 8] * 3, [5, None, None], [["a"], ["b"], []]])
def test_a_feature_that_says_nothing_does_no_harm(cells):
    graph = network([(0, 1)], {0: "A", 2: "B"})
    nx.set_node_attributes(graph, dict(enumerate(cells)), "x")
    assert solve(graph, features="x").predictions == {1: "A"}


def test_keywords_that_each_node_alone_has_do_not_flatter_the_estimate():
    graph = nx.cycle_graph(200)
    graph.add_nodes_from((node, {"attribute": [f"word{node}"], "title": f"word{node}"}) for node in range(0, 200, 2))
    assert solve(graph, text="title").accuracy.expected < 0.02


def test_a_vanishing_weight_does_not_spoil_the_rest():
    links = [*((node, node + 1, 1) for node in range(199)), (0, "faint", 1e-45), (1, "weak", 1e-20)]
    truth = {node: node < 100 for node in range(200)} | {"faint": True}
    graph = network(links, {node: truth[node] for node in range(0, 200, 5)} | {"weak": False})
    assert share_right(solve(graph, weight="weight").predictions, truth) > 0.95
