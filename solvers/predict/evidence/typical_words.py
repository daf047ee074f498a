"""How near a text is to the centroid of each value's known texts: Rocchio's classifier."""

import numpy as np

from ....core.compiled import Mask
from ....core.graph.adjacency import row_of_each
from ...scores import Table, best_of, rows_of, spread
from ..scopes import Block, Fold
from .source import Scores
from .text_source import TextSource, telling_words

TYPICAL = Scores("typical words", log_share=0.5, amount=0.0, unit=0.1)


class TypicalWords(TextSource):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.words = fold.context.once(telling_words)
        centroids = (fold.known.matrix().T @ self.words).tocsr()
        centroids.data /= np.sqrt((centroids * centroids).sum(axis=1))[row_of_each(centroids.indptr)]
        self.by_word = best_of(centroids.T.tocsr(), fold.width)

    def covers(self) -> Mask:
        return np.asarray(self.words @ self.by_word["score"][:, 0] > 0)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {TYPICAL: spread(rows_of(self.words[block.nodes]), self.by_word, self.fold.width)}
