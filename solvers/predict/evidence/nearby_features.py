"""Regressions on the features around a node, as in simplified graph convolution (Wu and others, 2019)."""

import numpy as np

from ....core.compiled import Floats, Ints
from ..reduction import unit_rows
from ..scopes import Block, Context, Fold
from ..vectors import describe_nodes
from .feature_source import FeatureSource, View
from .source import Feature

NAME = "features nearby"
NEIGHBOURS = Feature(NAME, "neighbours", prior=0.2)
SMOOTHED = Feature(NAME, "smoothed", prior=0.1)
PENALTY = 1.0
DAMPING = 0.9
STEPS = 10
DIMENSION_BUDGET = 2**26  # Nodes × dimensions.


class NearbyFeatures(FeatureSource):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.neighbours = View(fold, fold.context.once(_mean_of_neighbours), PENALTY)
        self.smoothed = fold.once(smoothed_view)

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        return {
            NEIGHBOURS: self.neighbours.scores(block, candidates),
            SMOOTHED: self.smoothed.scores(block, candidates),
        }


def smoothed_view(fold: Fold) -> View:
    return View(fold, fold.context.once(_smoothed), PENALTY)


def _leading_components(context: Context) -> Floats:
    vectors = context.once(describe_nodes).vectors
    return vectors[:, : max(2 ** int(np.log2(DIMENSION_BUDGET / len(vectors))), 16)]


def _mean_of_neighbours(context: Context) -> Floats:
    return unit_rows(context.walks.sum_neighbours(_leading_components(context).copy()))


def _smoothed(context: Context) -> Floats:
    """Return the vectors after personalised PageRank, normalised as in APPNP (Gasteiger and others, 2019)."""
    own = _leading_components(context)
    return unit_rows(context.walks.smooth(own, DAMPING, min(STEPS, context.effort.steps)))
