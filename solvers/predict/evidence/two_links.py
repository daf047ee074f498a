"""The votes of known nodes two links away, such as papers that cite the same work."""

from ....core.graph.scores import Table
from ..scopes import Block, Fold
from .neighbours import votes
from .source import Scores, Source

VOTES = Scores("two links away", log_share=0.0, amount=0.0, unit=0.3)


class TwoLinks(Source):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.votes = fold.once(votes)

    def propose(self, block: Block) -> dict[Scores, Table]:
        links = block.links
        onward = self.fold.context.walks.per_link[links.indices] * (links.weights if len(links.weights) else 1)
        return {VOTES: self.fold.spread(links.reweighted(onward), self.votes)}
