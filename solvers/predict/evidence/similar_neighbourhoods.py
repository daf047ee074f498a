"""Known nodes with similar neighbourhoods, which tell more than diffusion does on dense graphs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....core.compiled import Floats, Ints
from ....core.sampling import uniform_draws
from ..blocks import Block
from ..features.reduction import unit_rows
from ..features.ridge import Ridge, dot_at, fit_ridge
from ..scopes import Context, Fold
from .source import Feature, Source

NAME = "similar neighbourhoods"
REGRESSION = Feature(NAME, "regression", prior=1.1)
CENTROID = Feature(NAME, "centroid", prior=1.1)
REGRESSION_SCALE = 5
CENTROID_SCALE = 4
DENSE_DEGREE = 10  # Below this mean degree, neighbourhoods overlap too little to compare.
MOST_NODES = 100_000
DIMENSIONS = 256
HOP_WEIGHTS = 0.5, 1, 1
RIDGE = 1.0


@dataclass(frozen=True)
class SimilarNeighbourhoods(Source):
    """A ridge regression and a centroid for each value, evaluated only on a node's candidates."""

    vectors: Floats  # (nodes, DIMENSIONS)
    regression: Ridge
    centroids: Floats  # (values, DIMENSIONS)
    is_local = False

    @classmethod
    def applies(cls, context: Context) -> bool:
        graph = context.task.sharded
        return 2 * graph.link_count >= DENSE_DEGREE * graph.node_count and graph.node_count <= MOST_NODES

    @classmethod
    def fitter(cls, context: Context) -> Callable[[Fold], Source]:
        vectors = embed(context)

        def fit(fold: Fold) -> Source:
            present = fold.known.present()
            examples = vectors[present]
            targets = fold.known.matrix()[present]
            centroids = unit_rows(np.ascontiguousarray(targets.T @ examples, np.float32))
            return cls(vectors, fit_ridge(examples, targets, examples.T @ examples, RIDGE), centroids)

        return fit

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        vectors = self.vectors[block.nodes]
        return {
            REGRESSION: REGRESSION_SCALE * self.regression.scores(vectors, candidates),
            CENTROID: CENTROID_SCALE * dot_at(vectors, self.centroids, candidates),
        }


def embed(context: Context) -> Floats:
    """Return (nodes, DIMENSIONS) unit vectors, close for nodes whose short walks end in the same places.

    This is a random projection of the walk matrix, as in FastRP (Chen and others, 2019).
    """
    task = context.task
    strengths = task.sharded.strengths()
    draws = uniform_draws(task.fingerprints[:, None] * DIMENSIONS + np.arange(DIMENSIONS), task.seed)
    hop = np.sign(draws - 0.5).astype(np.float32)
    shares = (strengths / max(strengths.sum(), 1e-12)).astype(np.float32)
    vectors = np.zeros_like(hop)
    for weight in HOP_WEIGHTS:
        hop = context.walks.sum_neighbours(hop) * context.walks.per_link[:, None]
        hop -= shares @ hop  # What all walks have in common says nothing.
        vectors += weight * unit_rows(hop.copy())
    return unit_rows(vectors) * (strengths > 0)[:, None]
