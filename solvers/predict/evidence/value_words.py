"""How much of a value's name stands in the text, in any order."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.compiled import Floats, Ints, kernel
from ....core.graph.scores import Rows, Table, rows_of
from ..blocks import Block
from ..scopes import Fold
from .source import Feature, TextSource

NAME = "the value's words"
SHARE = Feature(NAME, "share", prior=1.0)
ALL = Feature(NAME, "all")
WEIGHT = Feature(NAME, "weight", prior=2.0)


@dataclass(frozen=True)
class ValueWords(TextSource):
    names: Table  # A row a value: the words of its name.
    keeps_prior = True

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        return cls(fold.context.name_words)

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        words = block.word_weights
        weight, share = _overlap(rows_of(words), self.names, candidates, words.shape[1])
        return {SHARE: share, ALL: np.floor(share + 1e-3), WEIGHT: np.sqrt(weight)}


@kernel
def _overlap(texts: Rows, names: Table, codes: Ints, word_count: int) -> tuple[Floats, Floats]:
    """Return the weight in each text of each candidate's name, and the share of the name that is there."""
    weight = np.zeros(codes.shape, np.float32)
    share = np.zeros(codes.shape, np.float32)
    in_text = np.zeros(word_count + 1, np.float32)  # BLANK indexes the last place, which stays zero.
    for row in range(len(codes)):
        for entry in range(texts.indptr[row], texts.indptr[row + 1]):
            in_text[texts.indices[entry]] = texts.weights[entry]
        for slot in range(codes.shape[1]):
            for part in range(names.shape[1]):
                word = names[codes[row, slot], part]
                weight[row, slot] += word["score"] * in_text[word["code"]]
                share[row, slot] += word["score"] * (in_text[word["code"]] > 0)
        for entry in range(texts.indptr[row], texts.indptr[row + 1]):
            in_text[texts.indices[entry]] = 0
    return weight, share
