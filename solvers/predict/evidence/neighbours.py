"""The votes of known neighbours: the relational neighbour classifier of Macskassy and Provost (2003)."""

from ....core.graph.scores import Table
from ..scopes import Block, Fold
from .source import Scores, Source

VOTES = Scores("neighbours", amount=0.3)


def votes(fold: Fold) -> Table:
    return fold.context.walks.spread(fold.seeds, fold.width)


class Neighbours(Source):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.votes = fold.once(votes)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {VOTES: self.votes.take(block.nodes, axis=0)}
