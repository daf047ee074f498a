"""The values that a node's text names, and those that its neighbours' texts name."""

import numpy as np

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.labels import BLANK, Labels
from ....core.graph.scores import Table, entries_at, rows_of, spread, table_of
from ...text.corpus import Mentioned, distinct_mentions
from ..scopes import Block, Fold
from .source import Feature, Scores
from .text_source import TextSource, corpus_of, name_words, spans_of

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
UNHELD = Feature(NAME, "a term that no node has")


class Mentions(TextSource):
    keeps_prior = True

    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        corpus = corpus_of(fold.context)
        self.names = fold.context.once(name_words)
        naming, hits = _judged_mentions(fold)
        self.precision = ((hits + 0.5) / (naming + 2)).astype(np.float32)  # Of those who name a value, who has it?
        self.recall = ((hits + 0.5) / (fold.frequencies + 1)).astype(np.float32)  # Of those who have it, who names it?
        # A value that only held-out nodes have must not be found in their text: that would leak it.
        self.worth = table_of(np.arange(len(hits))[:, None], (self.precision * fold.is_offered)[:, None])
        self.named = corpus.mentioned.by_node(_best_mentions, self.worth, fold.width)

    def covers(self, block: Block) -> Mask:
        return np.asarray(block.once(self._own)["code"][:, 0] != BLANK)

    def propose(self, block: Block) -> dict[Scores, Table]:
        nearby = block.spread(self.named)
        nearby["score"] *= self.fold.frequencies[nearby["code"]] > 0  # A term that no node has needs the own text.
        return {NAMED: block.once(self._own), NAMED_BY_NEIGHBOURS: nearby}

    def _own(self, block: Block) -> Table:
        """Go by the block's own texts, of which a held-out node may have lost some."""
        spans = block.once(spans_of)
        value_count = self.fold.known.value_count
        return self.fold.spread(rows_of(distinct_mentions(spans, value_count)), self.worth)

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        value_count = self.fold.known.value_count
        spans = block.once(spans_of)
        mentions = rows_of(Labels(spans.indptr, spans.codes, value_count))
        times = entries_at(mentions, candidates, value_count)
        in_title = entries_at(mentions.reweighted(spans.in_title.astype(float)), candidates, value_count)
        found = times > 0
        features = {
            AT_ALL: found.astype(np.float32),
            TIMES: np.log1p(times),
            IN_TITLE: np.sign(in_title),
            PRECISION: found * np.log(self.precision[candidates]),
            SILENCE: ~found * np.log1p(-self.recall[candidates]),
            COUNT: found * np.log1p(self.fold.frequencies[candidates], dtype=np.float32),
            PHRASE: found * (1 - self.names["score"][candidates, 0]),
        }
        if self.fold.context.task.is_findable.any():
            features[UNHELD] = (self.fold.frequencies[candidates] == 0).astype(np.float32)
        return features


def _judged_mentions(fold: Fold) -> tuple[Ints, Ints]:
    """Count each value's mentions that are known to be right or wrong, and the right ones.

    A partly reviewed node says nothing of a value that was neither accepted nor rejected.
    """
    task = fold.context.task
    count = corpus_of(fold.context).count_mentions
    if fold.rejected is None:
        return count(fold.known)
    naming, hits = count(fold.known.without(~task.is_given))
    _, accepted = count(fold.known.without(task.is_given))
    _, rejected = count(fold.rejected)
    return naming + accepted + rejected, hits + accepted


def _best_mentions(part: Mentioned, worth: Table, width: int) -> Table:
    return spread(rows_of(part.values), worth, width)
