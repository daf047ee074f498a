"""How near a text is to the centroid of each value's known texts: Rocchio's classifier."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.compiled import Floats, Mask, kernel, over_rows
from ....core.graph.adjacency import row_sums
from ....core.graph.scores import Rows, Table, matrix_of, reciprocal, rows_of
from ..blocks import WORDS_A_TEXT, Block
from ..scopes import Fold
from .source import Scores, TextSource

TYPICAL = Scores("typical words", log_share=0.5, amount=0.0, unit=0.1)


@dataclass(frozen=True)
class TypicalWords(TextSource):
    """The centroids are never stored: each word keeps only the values in whose centroid it weighs most."""

    by_word: Table

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        texts = fold.context.known_texts
        seeds = fold.seeds[texts.nodes]
        holders = rows_of(matrix_of(seeds, fold.known.value_count).T.tocsr())
        lengths = np.zeros(fold.known.value_count)
        word_count = len(texts.by_word.indptr) - 1
        over_rows(
            holders.indptr, lambda *ends: _measure(holders, texts.by_node, word_count, lengths, *ends), WORDS_A_TEXT
        )
        seeds["score"] *= reciprocal(lengths)[seeds["code"]]
        return cls(fold.spread(texts.by_word, seeds))

    def covers(self, block: Block) -> Mask:
        indptr, words, _ = block.telling_words
        return row_sums(indptr, self.by_word["score"][words, 0]) > 0

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {TYPICAL: block.tables.product(block.telling_words, self.by_word)}


@kernel
def _measure(holders: Rows, texts: Table, word_count: int, lengths: Floats, start: int, stop: int) -> None:
    """Set the length of the sum of each value's texts."""
    sums = np.zeros(word_count + 1, np.float32)  # BLANK indexes the last place, which stays zero.
    for value in range(start, stop):
        own = holders.indices[holders.indptr[value] : holders.indptr[value + 1]]
        for text in own:
            for slot in range(texts.shape[1]):
                sums[texts[text, slot]["code"]] += texts[text, slot]["score"]
        squares = 0.0
        for text in own:
            for slot in range(texts.shape[1]):
                squares += sums[texts[text, slot]["code"]] ** 2
                sums[texts[text, slot]["code"]] = 0
        lengths[value] = np.sqrt(squares)
