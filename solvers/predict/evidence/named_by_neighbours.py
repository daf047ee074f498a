"""The values that the neighbours' texts name."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Self

from ....core.compiled import Ints
from ....core.graph.scores import Table, rows_of, spread
from ....core.sampling import marked
from ...text.corpus import Mentioned
from ..blocks import Block
from ..remembered import MOST_REMEMBERED, Remembered, in_order_of_fingerprint
from ..scopes import Context, Fold
from .mentions import Mentions
from .source import Scores, TextSource

NAMED_NEARBY = Scores("named by neighbours", amount=0.0, unit=0.3)


@dataclass(frozen=True)
class NamedByNeighbours(TextSource):
    named: Remembered  # For the texts that the model has read.
    keeps_prior = True

    @classmethod
    def fitter(cls, context: Context) -> Callable[[Fold], Self]:
        fingerprints = context.task.fingerprints
        nodes = context.sample(MOST_REMEMBERED, marked(context.counted, context.task.to_fill))
        nodes = in_order_of_fingerprint(nodes, fingerprints)
        return partial(cls._fit, nodes)

    @classmethod
    def _fit(cls, nodes: Ints, fold: Fold) -> Self:
        offered = Mentions.fit(fold).offered
        offered["score"] *= fold.frequencies[:, None] > 0  # A term that no node has needs the node's own text.
        named = fold.context.corpus.mentioned.rows_at(nodes, _best_mentions, offered, fold.width)
        return cls(Remembered(fold.context.task.fingerprints[nodes], named))

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {NAMED_NEARBY: self.named.around(block)}


def _best_mentions(part: Mentioned, rows: Ints, offered: Table, width: int) -> Table:
    return spread(rows_of(part.values.take(rows)), offered, width)
