"""The votes of the known nodes whose texts are most like this one: k nearest neighbours by TF-IDF."""

import numpy as np

from ...scores import Table, best_of, matrix_of, rows_of, spread
from ..scopes import Block, Context, Fold
from .source import Scores
from .text_source import TextSource, telling_words

VOTES = Scores("similar texts", share=1.0, log_share=0.5, amount=0.0, unit=0.03)
SIMILAR_TEXTS = 24
TEXTS_A_WORD = 48


class SimilarTexts(TextSource):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.similar = fold.context.once(_most_similar)
        self.seeds = fold.seeds[fold.context.task.known.present()]  # Held-out nodes have empty rows.

    def propose(self, block: Block) -> dict[Scores, Table]:
        similarity = matrix_of(self.similar[block.nodes], len(self.seeds))
        similarity.data **= 2
        return {VOTES: spread(rows_of(similarity), self.seeds, self.fold.width)}


def _most_similar(context: Context) -> Table:
    """Return a row a node: its most similar known nodes, by their place among the known ones."""
    words = context.once(telling_words)
    by_word = best_of(words[np.flatnonzero(context.task.known.present())].T.tocsr(), TEXTS_A_WORD)
    return spread(rows_of(words), by_word, SIMILAR_TEXTS)
