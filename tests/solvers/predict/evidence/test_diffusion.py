import networkx as nx
import numpy as np
import pytest

from happygraph.solvers.predict.evidence.diffusion import Diffusion
from support.evidence import Asked
from support.graphs import network

KNOWN = {0: "big", 1: "big", 2: "big", 9: "small"}
PATH = network(nx.path_graph(10).edges, KNOWN)


def dense_diffusion(steps):
    adjacency = nx.to_numpy_array(PATH, range(10))
    degrees = adjacency.sum(axis=1, keepdims=True)
    seeds = np.array([[KNOWN.get(node) == value for value in ("big", "small")] for node in range(10)]) / degrees**0.75
    scores = seeds
    for _ in range(steps):
        scores = seeds + 0.99 * adjacency @ scores / degrees
    return scores


def test_it_equals_the_same_diffusion_on_dense_matrices():
    proposed = Asked(Diffusion, PATH).proposals(7)
    long = dense_diffusion(30)
    centred = long / np.sqrt(long.sum(axis=0) / long.sum(axis=0).max())
    assert proposed["short diffusion"] == pytest.approx({"small": dense_diffusion(3)[7, 1]})
    for name, expected in ("long diffusion", long), ("centred diffusion", centred):
        assert [proposed[name]["big"], proposed[name]["small"]] == pytest.approx(expected[7], rel=1e-4)


def test_a_value_s_reach_is_its_mass_beside_the_largest():
    mass = dense_diffusion(30).sum(axis=0)
    assert Asked(Diffusion, PATH).features(7, "small") == pytest.approx({"reach": np.log(mass[1] / mass[0])}, rel=1e-4)
