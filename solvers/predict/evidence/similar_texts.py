"""The votes of the known nodes whose texts are most like this one: k nearest neighbours by TF-IDF."""

import numpy as np

from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, matrix_of, rows_of, spread, table_of
from ..scopes import Block, Context, Fold
from .source import Scores
from .text_source import KnownTexts, TextSource, telling_words

VOTES = Scores("similar texts", share=1.0, log_share=0.5, amount=0.0, unit=0.03)
SIMILAR_TEXTS = 24
TEXTS_A_WORD = 48


class SimilarTexts(TextSource):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.by_word = fold.context.once(_best_texts_by_word)
        self.is_known = fold.context.task.known.present()
        self.places = np.cumsum(self.is_known, dtype=np.int32) - 1  # Of each known node, among those.
        self.seeds = fold.seeds[self.is_known]  # Held-out nodes have empty rows.

    def propose(self, block: Block) -> dict[Scores, Table]:
        similar = spread(block.once(telling_words), self.by_word, SIMILAR_TEXTS, len(self.seeds))
        if self.fold.context.task.is_unfinished is not None:  # Such a node would find itself, and drown all others.
            own = np.where(self.is_known[block.nodes], self.places[block.nodes], BLANK)
            similar["score"] *= similar["code"] != own[:, None]
        similarity = matrix_of(similar, len(self.seeds))
        similarity.data **= 2
        return {VOTES: self.fold.spread(rows_of(similarity), self.seeds)}


def _best_texts_by_word(context: Context) -> Table:
    known = context.once(KnownTexts)
    return spread(known.by_word, table_of(np.arange(len(known.by_node))[:, None]), TEXTS_A_WORD)
