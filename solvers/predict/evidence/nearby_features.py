"""Regressions on the features around a node, as in simplified graph convolution (Wu and others, 2019)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from ....core.compiled import Floats, Ints
from ..blocks import Block
from ..features.reduction import unit_rows
from ..features.ridge import RIDGE_SCALE, Ridge, fit_on_known
from ..scopes import Context, Fold
from .source import Feature, FeatureSource

NAME = "features nearby"
NEIGHBOURS = Feature(NAME, "neighbours", prior=0.2)
SMOOTHED = Feature(NAME, "smoothed", prior=0.1)
PENALTY = 1.0


@dataclass(frozen=True)
class NearbyFeatures(FeatureSource):
    means: Floats  # (nodes, dimensions): of each node's neighbours.
    on_means: Ridge
    smoothed: Floats
    on_smoothed: Ridge
    scale: float
    is_local = False

    @classmethod
    def fitter(cls, context: Context) -> Callable[[Fold], Self]:
        means = unit_rows(context.walks.sum_neighbours(context.leading_components.copy()))
        return lambda fold: cls(
            means=means,
            on_means=fit_on_known(means[fold.known.present()], fold.known, PENALTY),
            smoothed=context.smoothed_features,
            on_smoothed=fold.smoothed_ridge,
            scale=RIDGE_SCALE * context.encoder.relevance,
        )

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        return {
            NEIGHBOURS: self.scale * self.on_means.scores(self.means[block.nodes], candidates),
            SMOOTHED: self.scale * self.on_smoothed.scores(self.smoothed[block.nodes], candidates),
        }
