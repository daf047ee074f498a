"""The values that a node's text names, and those that its neighbours' texts name."""

import numpy as np

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.labels import BLANK
from ...scores import Table, best_of, entries_at, rows_of, spread
from ..scopes import Block, Fold
from .source import Feature, Scores
from .text_source import TextSource, corpus_of, name_words

NAME = "named in the text"
NAMED = Scores(NAME)
NAMED_BY_NEIGHBOURS = Scores("named by neighbours", amount=0.0, unit=0.3)
AT_ALL = Feature(NAME, "at all", prior=1.0)
TIMES = Feature(NAME, "times")
IN_TITLE = Feature(NAME, "in the title")
PRECISION = Feature(NAME, "precision")
SILENCE = Feature(NAME, "silence")
COUNT = Feature(NAME, "count")
PHRASE = Feature(NAME, "phrase")


class Mentions(TextSource):
    keeps_prior = True

    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.corpus = corpus_of(fold.context)
        self.names = fold.context.once(name_words)
        present = fold.known.present()
        mentioned = (self.corpus.mentions[present] > 0).astype(np.float32)
        hits: Floats = mentioned.multiply(fold.known.matrix()[present]).sum(axis=0)
        self.precision = (hits + 0.5) / (mentioned.sum(axis=0) + 2)  # Of those who name a value, who has it?
        self.recall = (hits + 0.5) / (fold.frequencies + 1)  # Of those who have it, who names it?
        named = self.corpus.mentions.copy()
        # A value that only held-out nodes have must not be found in their text: that would leak it.
        named.data = (self.precision * (fold.frequencies > 0))[named.indices]
        self.named = best_of(named, fold.width)

    def covers(self) -> Mask:
        return np.asarray(self.named["code"][:, 0] != BLANK)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {NAMED: self.named[block.nodes], NAMED_BY_NEIGHBOURS: spread(block.links, self.named, self.fold.width)}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        value_count = self.fold.known.value_count
        times = entries_at(rows_of(self.corpus.mentions[block.nodes]), candidates, value_count)
        in_title = entries_at(rows_of(self.corpus.title_mentions[block.nodes]), candidates, value_count)
        found = times > 0
        return {
            AT_ALL: found.astype(np.float32),
            TIMES: np.log1p(times),
            IN_TITLE: np.sign(in_title),
            PRECISION: found * np.log(self.precision)[candidates],
            SILENCE: ~found * np.log1p(-self.recall)[candidates],
            COUNT: found * np.log1p(self.fold.frequencies)[candidates],
            PHRASE: found * (1 - self.names["score"][candidates, 0]),
        }
