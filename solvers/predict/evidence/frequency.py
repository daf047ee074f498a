"""How common each value is: the best guess when nothing else is known."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.compiled import Floats, Ints
from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, table_of
from ..blocks import Block
from ..scopes import Fold
from .source import Feature, Scores, Source

NAME = "how common"
COMMONEST = Scores(NAME, share=None)
INTERCEPT = Feature(NAME, "base", is_intercept=True)
COUNT = Feature(NAME, "count", fallback=1.0)


@dataclass(frozen=True)
class Frequency(Source):
    commonest: Table  # One row.
    log_count: Floats  # (values,)

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        counts = fold.frequencies.astype(np.float32)
        commonest = fold.wanted.commonest(fold.width) if len(fold.wanted.codes) else np.array([BLANK])
        return cls(table_of(commonest[None], counts[commonest]), np.log1p(counts) - np.log1p(counts.max()))

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {COMMONEST: self.commonest.repeat(len(block.nodes), axis=0)}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        return {
            INTERCEPT: np.ones(candidates.shape, np.float32),
            COUNT: self.log_count[candidates],
        }
