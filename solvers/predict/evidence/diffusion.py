"""Where random walks from the known values lead: label spreading, after Zhou and others (2004)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.compiled import Floats, Ints
from ....core.graph.scores import Table
from ..blocks import Block
from ..diffusion import Diffused
from ..scopes import Fold
from .source import Feature, Scores, Source

SHORT = Scores("short diffusion", log_share=0.0, amount=0.0, unit=0.1)
LONG = Scores("long diffusion", log_share=0.5, amount=0.0, unit=0.1)
CENTRED = Scores("centred diffusion", log_share=2.0)
REACH = Feature("how common", "reach")


@dataclass(frozen=True)
class Diffusion(Source):
    diffused: Diffused
    is_local = False

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        return cls(fold.diffused)

    def propose(self, block: Block) -> dict[Scores, Table]:
        long = self.diffused.long.take(block.nodes, axis=0)
        return {SHORT: self.diffused.short.take(block.nodes, axis=0), LONG: long, CENTRED: self.diffused.centred(long)}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        return {REACH: np.log(self.diffused.mass[candidates])}
