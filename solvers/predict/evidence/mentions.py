"""The values that a node's text names."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.labels import BLANK, Labels
from ....core.graph.scores import Table, entries_at, rows_of, table_of
from ...text.corpus import distinct_mentions
from ..blocks import Block
from ..scopes import Fold
from .source import Feature, Scores, TextSource

NAME = "named in the text"
NAMED = Scores(NAME)
AT_ALL = Feature(NAME, "at all", prior=1.0)
TIMES = Feature(NAME, "times")
IN_TITLE = Feature(NAME, "in the title")
PRECISION = Feature(NAME, "precision")
SILENCE = Feature(NAME, "silence")
COUNT = Feature(NAME, "count")
PHRASE = Feature(NAME, "phrase")
UNHELD = Feature(NAME, "a term that no node has")


@dataclass(frozen=True)
class Mentions(TextSource):
    offered: Table  # A row a value: itself, scored by its precision.
    precision: Floats  # (values,), as are the next three. Of those who name a value, who has it?
    recall: Floats  # Of those who have it, who names it?
    frequencies: Ints
    leading_share: Floats  # Of the rarest word in its name.
    has_terms: bool  # Whether values that no node has are offered.
    keeps_prior = True

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        naming, hits = fold.judged_mentions
        precision = ((hits + 0.5) / (naming + 2)).astype(np.float32)
        return cls(
            # A value that only held-out nodes have must not be found in their text: that would leak it.
            offered=table_of(np.arange(len(hits))[:, None], (precision * fold.is_offered)[:, None]),
            precision=precision,
            recall=((hits + 0.5) / (fold.frequencies + 1)).astype(np.float32),
            frequencies=fold.frequencies,
            leading_share=fold.context.name_words["score"][:, 0].copy(),
            has_terms=bool(fold.context.task.is_findable.any()),
        )

    def covers(self, block: Block) -> Mask:
        return np.asarray(self.propose(block)[NAMED]["code"][:, 0] != BLANK)

    def propose(self, block: Block) -> dict[Scores, Table]:
        named = distinct_mentions(block.spans, block.tables.value_count)
        return {NAMED: block.tables.product(rows_of(named), self.offered)}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        value_count = block.tables.value_count
        spans = block.spans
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
            COUNT: found * np.log1p(self.frequencies[candidates], dtype=np.float32),
            PHRASE: found * (1 - self.leading_share[candidates]),
        }
        if self.has_terms:
            features[UNHELD] = (self.frequencies[candidates] == 0).astype(np.float32)
        return features
