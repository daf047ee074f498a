"""SoftMHV where communities are planted: node v lies in community v % k."""

import numpy as np
import pytest

from happygraph import solve
from support.graphs import network, score, share_right


def block_model(nodes, communities, inside, between, known_each):
    planted = {node: f"community {node % communities}" for node in range(nodes)}
    alike = np.equal.outer(*[np.arange(nodes) % communities] * 2)
    linked = np.random.default_rng(0).random((nodes, nodes)) < np.where(alike, inside, between)
    known = {node: planted[node] for node in range(communities * known_each)}
    return network(np.argwhere(np.triu(linked, 1)).tolist(), known, planted), planted


@pytest.mark.parametrize(
    "objective",
    [{"objective": "soft", "rho": 0.4}, {"objective": "soft", "rho": 0.48}, {"objective": "hard", "q": 22}],
    ids=str,
)
def test_it_is_at_least_as_happy_as_the_planted_colouring(objective):
    graph, planted = block_model(480, 8, 0.5, 0.06, 8)
    result = solve(graph, algorithm="optimize", work_limit=0.5, **objective)
    assert result.value >= score(graph, planted, **objective)


def test_communities_merge_where_one_alone_is_too_small():
    graph, planted = block_model(480, 8, 0.5, 0.06, 10)
    objective = {"objective": "soft", "rho": 0.62}
    in_pairs = {node: f"community {node % 4}" if node >= 80 else value for node, value in planted.items()}
    result = solve(graph, algorithm="optimize", work_limit=0.5, **objective)
    assert result.value >= max(score(graph, colours, **objective) for colours in (planted, in_pairs))
    assert result.value >= solve(graph, algorithm="greedy", **objective).value


def test_of_equally_happy_colourings_it_takes_the_likelier():
    graph, planted = block_model(300, 5, 0.35, 0.08, 4)
    result = solve(graph, algorithm="optimize", objective="soft", rho=0.05, work_limit=0.5)
    assert result.value == 300
    assert share_right(result.predictions, planted) > 0.95
