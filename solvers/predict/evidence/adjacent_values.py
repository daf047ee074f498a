"""The values that tend to be linked to the neighbours' values. It helps where linked nodes differ."""

import numpy as np

from ....core.graph.scores import Table, matrix_of, rows_of
from ..scopes import Block, Fold
from .neighbours import votes
from .source import Scores, Source

ADJACENT = Scores("adjacent values", log_share=0.0)
SAMPLE = 200_000  # Known nodes that are enough for a statistic of the whole graph.


class AdjacentValues(Source):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.votes = fold.once(votes)
        sample = np.flatnonzero(fold.known.present())[:SAMPLE]
        by_value = matrix_of(self.votes[sample], fold.known.value_count).T.tocsr()
        # A row a value: the share of its known neighbours that have each value. A link or two is weak evidence.
        self.compatibility = fold.spread(rows_of(by_value), fold.seeds[sample])
        self.compatibility["score"] /= self.compatibility["score"].sum(axis=1, keepdims=True) + 2

    def propose(self, block: Block) -> dict[Scores, Table]:
        around = rows_of(matrix_of(self.votes.take(block.nodes, axis=0), self.fold.known.value_count))
        return {ADJACENT: self.fold.spread(around, self.compatibility)}
