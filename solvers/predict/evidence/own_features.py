"""A regression on the node's own features or words. It needs no link."""

from dataclasses import dataclass
from typing import Self

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.scores import Table
from ..blocks import Block
from ..features.reduction import unit_rows
from ..features.ridge import RIDGE_SCALE, Ridge, fit_on_known
from ..scopes import Fold
from .source import Feature, FeatureSource, Scores

NAME = "own features"
PROPOSED = Scores(NAME, share=None)
ALL = Feature(NAME, "all components", prior=0.1)
MAIN = Feature(NAME, "main components", prior=0.1)
MAIN_COMPONENTS = 48  # With few known values, a small regression does better.
PENALTY = 2.0


@dataclass(frozen=True)
class OwnFeatures(FeatureSource):
    on_all: Ridge
    on_main: Ridge
    scale: float

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        examples = fold.context.features.vectors[fold.known.present()]
        return cls(
            on_all=fit_on_known(examples, fold.known, PENALTY),
            on_main=fit_on_known(_main_components(examples), fold.known, PENALTY),
            scale=RIDGE_SCALE * fold.context.encoder.relevance,
        )

    def covers(self, block: Block) -> Mask:
        return block.features.present[block.nodes]

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {PROPOSED: self.on_all.best(block.features.vectors[block.nodes], block.tables.width)}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        vectors = block.features.vectors[block.nodes]
        return {
            ALL: self.scale * self.on_all.scores(vectors, candidates),
            MAIN: self.scale * self.on_main.scores(_main_components(vectors), candidates),
        }


def _main_components(vectors: Floats) -> Floats:
    return unit_rows(vectors[:, :MAIN_COMPONENTS].copy())
