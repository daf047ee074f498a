"""Small inputs on which similar tools go wrong. Those that need Neo4j are in tests/database."""

import datetime
import math

import networkx as nx
import numpy as np
import pytest

from happygraph import InputError, solve
from support.graphs import ALGORITHMS, network

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


@every_algorithm
def test_a_known_centre_is_never_outvoted(algorithm):
    graph = network([(0, leaf) for leaf in range(1, 7)], {0: "A"} | dict.fromkeys(range(1, 6), "B"))
    result = solve(graph, algorithm=algorithm)
    assert result.predictions.keys() == {6}
    assert result.happiness[0] <= 1 / 6
    assert graph.nodes[0]["attribute"] == "A"


@every_algorithm
def test_blanks_without_a_path_are_unreached(algorithm):
    result = solve(network([(0, 1), (2, 3)], {0: "A"}, range(5)), algorithm=algorithm)
    assert (result.predictions, result.unreached, result.happiness) == ({1: "A"}, 3, {0: 1, 1: 1})
    assert result.value == (2 if result.objective == "mhe" else 5)


def test_each_value_keeps_its_type():
    values = ["red", "-1", -1, 0, False, datetime.date(2020, 1, 2), 1, "1", True]
    result = solve(network([(node, f"b{node}") for node in range(9)], dict(enumerate(values))))
    assert [repr(result.predictions[f"b{node}"]) for node in range(9)] == list(map(repr, values))


@pytest.mark.parametrize("missing", ["", "  ", [], math.nan, np.float32("nan"), None, [""]])
def test_empty_values_are_missing(missing):
    assert solve(network([(0, 1)], {0: "A", 1: missing})).predictions == {1: "A"}


@pytest.mark.parametrize("algorithm", ["division", "optimize", "exact", "predict"])
def test_weights_can_turn_a_decision(algorithm):
    graph = network([(0, "a", 10), (0, "b", 1), (0, "c", 1)], {"a": "A", "b": "B", "c": "B"})
    weighted = solve(graph, algorithm=algorithm, objective="mhe", weight="weight")
    assert (weighted.predictions, weighted.happiness[0]) == ({0: "A"}, pytest.approx(10 / 12))
    assert solve(graph, algorithm=algorithm, objective="mhe").predictions == {0: "B"}


@pytest.mark.parametrize("weight", [-1, math.nan, math.inf, "3", True])
def test_a_bad_weight_is_refused_by_name(weight):
    with pytest.raises(InputError, match="link from 'u' to 'v'"):
        solve(network([("u", "v", weight)], {"u": "A"}), weight="weight")


def test_repeats_become_one_link_and_a_missing_weight_counts_as_one():
    graph = nx.MultiDiGraph([(0, 1, {"w": 2}), (1, 0, {"w": 3}), (0, 1, {}), (1, 1, {"w": 9})])
    graph.nodes[0]["attribute"] = "A"
    result = solve(graph, weight="w")
    assert (result.edges, result.value, result.counts) == (1, 6, {"missing_weights": 1, "self_links": 1})
    assert solve(graph).value == 1


@every_algorithm
def test_ties_end_the_same_way_every_time(algorithm):
    graph = network([(0, 1), (0, "a"), (0, "b"), (1, "a"), (1, "b")], {"a": "A", "b": "B"})
    answers = [solve(graph, algorithm=algorithm).predictions for _ in range(3)]
    assert len(answers[0]) == 2
    assert answers[0] == answers[1] == answers[2]


@pytest.mark.parametrize(("agreeing", "happy"), [(7, True), (6, False)])
def test_rho_is_exact(agreeing, happy):
    graph = network([("c", leaf) for leaf in range(25)], {"c": True} | {leaf: leaf < agreeing for leaf in range(25)})
    assert solve(graph, algorithm="growth", objective="soft", rho=0.28).happy["c"] is happy


@every_algorithm
def test_degenerate_graphs(algorithm):
    with pytest.raises(InputError, match="nothing to learn from"):
        solve(network([(0, 1)], {0: ""}), algorithm=algorithm)
    assert solve(network([(0, 1)], {0: "A", 1: "B"}), algorithm=algorithm).happiness == {0: 0, 1: 0}
    assert solve(network([(0, 1), (1, 2)], {0: "A"}), algorithm=algorithm).predictions == {1: "A", 2: "A"}
    assert solve(network([], {0: "A", 1: "B"}, range(3)), algorithm=algorithm).unreached == 1


def test_blank_neighbours_are_left_out_of_happiness():
    graph = network([("a", 0), (0, "b"), ("a", "a2")], {"a": "A", "a2": "A", "b": "B"})
    result = solve(graph, min_confidence=0.99)
    assert (result.withheld, result.happiness, result.happy["b"]) == (1, {"a": 1, "a2": 1, "b": 1}, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "division", "objective": "mhv"}, "division takes mhe; mhv goes with predict"),
        ({"algorithm": "optimise"}, "Did you mean 'optimize'"),
        ({"property": "Attribute"}, "Did you mean 'attribute'"),
        ({"sede": 1}, "Did you mean 'seed'"),
        ({"rho": 1.5}, "^rho is 1.5"),
        ({"time_limit": math.nan}, "time_limit is nan"),
        ({"algorithm": "greedy", "min_confidence": 0.5}, "no confidence"),
    ],
)
def test_bad_options_name_the_way_out(options, message):
    with pytest.raises(InputError, match=message):
        solve(network([(0, 1)], {0: "A"}), **options)


@pytest.mark.parametrize("placeholder", ["NA", "null", "Unknown", -1])
def test_a_placeholder_gets_a_warning_and_stays_a_value_until_it_is_named(placeholder):
    graph = network([(0, 1), (1, 2)], {0: "A", 1: placeholder, 2: placeholder})
    unaware = solve(graph)
    assert (unaware.predicted, "add missing=" in unaware.warnings[0]) == (0, True)
    told = solve(graph, missing=[str(placeholder).lower(), "other"])
    assert told.predictions == {1: "A", 2: "A"}
    assert not any("missing=" in warning for warning in told.warnings)


def test_namibia_among_other_countries_gets_no_warning():
    graph = network(nx.path_graph(60).edges, {node: f"country {node % 9}" for node in range(20)} | {20: "NA"})
    assert not any("missing=" in warning for warning in solve(graph).warnings)


def test_a_forgotten_separator_gets_a_warning():
    graph = network([(0, 1), (0, 2), (0, 3)], {1: "a; b", 2: "a;c", 3: "a"})
    assert "add separator=';'" in solve(graph).warnings[0]
    assert not any("separator=" in warning for warning in solve(graph, separator=";").warnings)


@pytest.mark.parametrize(
    ("odd", "problem"),
    [
        ([1.0, 2.0], "has 2 numbers, and most have 3"),
        ([1.0, math.nan, 3.0], "holds a number that is not finite"),
        ([1.0, None, 3.0], "holds a number that is not finite"),
        ([1.0, 1e300, 3.0], "holds a number that is not finite"),
        ("[1.0, 2.0", "is not a list of 3 numbers"),
    ],
)
def test_a_broken_embedding_names_its_node(odd, problem):
    graph = network([(0, 1), (1, "odd")], {0: "A"})
    nx.set_node_attributes(graph, {0: [1, 2, 3], 1: np.ones(3), "odd": odd}, "x")
    with pytest.raises(InputError, match=f"'x' of the node 'odd' {problem}"):
        solve(graph, features="x")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"features": "attribute"}, "give the answer away"),
        ({"text": "attribute"}, "Leave it out of text="),
        ({"features": "attribute_predicted"}, "give the answer away"),
        ({"features": "title", "algorithm": "growth"}, "growth cannot use features="),
        ({"new_values": True, "separator": ";"}, "Name that with text="),
        ({"new_values": True, "text": "title"}, "is for lists"),
    ],
)
def test_features_and_new_values_are_refused_where_they_make_no_sense(options, message):
    graph = network([(0, 1)], {0: "A"})
    graph.nodes[1].update(title="Owls", attribute_predicted="A")
    with pytest.raises(InputError, match=message):
        solve(graph, **options)


def test_a_stray_list_gives_way_to_the_single_values_but_many_stop_the_run():
    known = {node: "AB"[node % 2] for node in range(100)}
    graph = network([(node, f"b{node}") for node in known], known | {7: ["A", "B", "C"], 8: ["A"]})
    result = solve(graph)
    assert set(result.predictions.values()) == {"A", "B"}
    assert "1 of 100 are lists, such as that of the node 7" in result.warnings[0]
    nx.set_node_attributes(graph, {node: ["A", "B"] for node in range(30)}, "attribute")
    with pytest.raises(InputError, match="30 of 100 are lists, such as that of the node 0"):
        solve(graph)
    assert solve(graph, separator=";", top=1).predictions["b50"] == ["A"]
