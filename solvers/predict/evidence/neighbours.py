"""The votes of known neighbours: the relational neighbour classifier of Macskassy and Provost (2003)."""

from ...scores import Table, spread
from ..scopes import Block
from .source import Scores, Source

VOTES = Scores("neighbours", amount=0.3)


def votes(block: Block) -> Table:
    return spread(block.links, block.fold.seeds, block.fold.width)


class Neighbours(Source):
    def propose(self, block: Block) -> dict[Scores, Table]:
        return {VOTES: block.once(votes)}
