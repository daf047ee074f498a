"""The votes of the known nodes whose texts are most like this one: k nearest neighbours by TF-IDF."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.compiled import Ints
from ....core.graph.adjacency import row_of_each
from ....core.graph.scores import Table, matrix_of, rows_of, spread, table_of
from ..blocks import Block
from ..scopes import Context, Fold
from .source import Scores, TextSource

VOTES = Scores("similar texts", share=1.0, log_share=0.5, amount=0.0, unit=0.03)
SIMILAR_TEXTS = 24
TEXTS_A_WORD = 48


@dataclass(frozen=True)
class SimilarTexts(TextSource):
    by_word: Table  # A row a word: the known texts in which it weighs most.
    seeds: Table  # A row a known text, empty if it is held out.
    fingerprints: Ints  # (known texts,)

    @classmethod
    def fitter(cls, context: Context) -> Callable[[Fold], Self]:
        known = context.known_texts
        by_word = spread(known.by_word, table_of(np.arange(len(known.nodes))[:, None]), TEXTS_A_WORD)
        return lambda fold: cls(by_word, fold.seeds[known.nodes], context.task.fingerprints[known.nodes])

    def propose(self, block: Block) -> dict[Scores, Table]:
        similar = spread(block.telling_words, self.by_word, SIMILAR_TEXTS, len(self.seeds))
        similarity = matrix_of(similar, len(self.seeds))
        # A node that has some values would find itself, and drown all others.
        own = block.tables.fingerprints[block.nodes][row_of_each(similarity.indptr)]
        similarity.data = similarity.data**2 * (self.fingerprints[similarity.indices] != own)
        return {VOTES: block.tables.product(rows_of(similarity), self.seeds)}
