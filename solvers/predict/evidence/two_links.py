"""The votes of known nodes two links away, such as papers that cite the same work."""

from dataclasses import dataclass
from typing import Self

from ....core.compiled import Floats
from ....core.graph.scores import Table
from ..blocks import Block
from ..scopes import Fold
from .source import Scores, Source

VOTES = Scores("two links away", log_share=0.0, amount=0.0, unit=0.3)


@dataclass(frozen=True)
class TwoLinks(Source):
    votes: Table  # Of each node's own neighbours.
    per_link: Floats  # (nodes,)
    is_local = False

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        walks = fold.context.walks
        return cls(walks.spread(fold.seeds, fold.width), walks.per_link)

    def propose(self, block: Block) -> dict[Scores, Table]:
        links = block.links
        onward = self.per_link[links.indices] * (links.weights if len(links.weights) else 1)
        return {VOTES: block.tables.product(links.reweighted(onward), self.votes)}
