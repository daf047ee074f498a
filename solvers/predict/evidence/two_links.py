"""The votes of known nodes two links away, such as papers that cite the same work."""

from ...scores import Table, spread
from ..scopes import Block, Fold
from .source import Scores, Source

VOTES = Scores("two links away", log_share=0.0, amount=0.0, unit=0.3)


class TwoLinks(Source):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        walks = fold.context.walks
        self.one_link = spread(walks.rows, fold.seeds, fold.width)
        self.one_link["score"] *= walks.per_link[:, None]

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {VOTES: spread(block.links, self.one_link, self.fold.width)}
