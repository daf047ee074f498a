"""The values that tend to be linked to the neighbours' values. It helps where linked nodes differ."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.graph.scores import Table, matrix_of, rows_of
from ..blocks import Block
from ..scopes import Context, Fold
from .source import Scores, Source

ADJACENT = Scores("adjacent values", log_share=0.0)
SAMPLE = 200_000  # Known nodes that are enough for a statistic of the whole graph.


@dataclass(frozen=True)
class AdjacentValues(Source):
    compatibility: Table  # A row a value: the share of its known neighbours that have each value.

    @classmethod
    def applies(cls, context: Context) -> bool:
        return not context.task.has_second_stage

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        sample = np.flatnonzero(fold.known.present())[:SAMPLE]
        links = fold.context.walks.graph.links(sample)
        by_value = matrix_of(fold.spread(rows_of(links), fold.seeds), fold.known.value_count).T.tocsr()
        compatibility = fold.spread(rows_of(by_value), fold.seeds[sample])
        compatibility["score"] /= (
            compatibility["score"].sum(axis=1, keepdims=True) + 2
        )  # A link or two is weak evidence.
        return cls(compatibility)

    def propose(self, block: Block) -> dict[Scores, Table]:
        around = rows_of(matrix_of(block.votes, block.tables.value_count))
        return {ADJACENT: block.tables.product(around, self.compatibility)}
