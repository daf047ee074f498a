"""Evidence from similar neighbourhoods, which tells more than diffusion does on dense graphs."""

import numpy as np

from ..compiled import Floats, Ints, kernel
from ..graph.adjacency import Graph
from ..graph.dataset import uniform_draws
from ..graph.labels import Labels
from .links import reciprocal

DIMENSIONS = 256
HOP_WEIGHTS = 0.5, 1, 1
RIDGE = 1.0


def embed(graph: Graph, fingerprints: Ints, seed: int) -> Floats:
    """Return a unit vector a node, close for nodes whose short walks end in the same places.

    This is a random projection of the walk matrix, as in FastRP (Chen and others, 2019).
    """
    adjacency, strengths = graph.matrix(), graph.strengths()
    walk = adjacency.multiply(reciprocal(strengths)[:, None]).tocsr().astype(np.float32)
    draws = uniform_draws(fingerprints[:, None] * DIMENSIONS + np.arange(DIMENSIONS), seed)
    hop = np.sign(draws - 0.5).astype(np.float32)
    shares = (strengths / max(strengths.sum(), 1e-12)).astype(np.float32)
    vectors = np.zeros_like(hop)
    for weight in HOP_WEIGHTS:
        hop = walk @ hop
        hop -= shares @ hop  # What all walks have in common says nothing.
        vectors += weight * _unit(hop)
    return _unit(vectors) * (strengths > 0)[:, None]


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors * reciprocal(np.linalg.norm(vectors, axis=1, keepdims=True)))


class NeighbourhoodEvidence:
    """A ridge regression and a centroid for each value, evaluated only on a node's candidates."""

    def __init__(self, vectors: Floats, known: Labels) -> None:
        self.vectors = vectors
        examples = vectors[known.present()]
        sums = known.matrix().T @ vectors
        inverse = np.linalg.inv(examples.T @ examples + RIDGE * np.eye(DIMENSIONS))
        self.regression = np.ascontiguousarray(sums @ inverse, np.float32)
        self.centroids = np.ascontiguousarray(_unit(sums), np.float32)

    def features(self, nodes: Ints, candidates: Ints) -> dict[str, Floats]:
        # The factors put both on the scale of the other features, which the blend's prior assumes.
        return {
            "similar neighbourhoods: regression": 5 * _dot(self.vectors[nodes], self.regression, candidates),
            "similar neighbourhoods: centroid": 4 * _dot(self.vectors[nodes], self.centroids, candidates),
        }


@kernel
def _dot(vectors: Floats, by_value: Floats, candidates: Ints) -> Floats:
    products = np.zeros(candidates.shape, np.float32)
    for row in range(len(candidates)):
        for slot in range(candidates.shape[1]):
            total = np.float32(0)
            for dimension in range(vectors.shape[1]):
                total += vectors[row, dimension] * by_value[candidates[row, slot], dimension]
            products[row, slot] = total
    return products
