"""The votes of known neighbours: the relational neighbour classifier of Macskassy and Provost (2003)."""

from dataclasses import dataclass

import numpy as np

from ....core.compiled import Mask
from ....core.graph.labels import BLANK
from ....core.graph.scores import Table
from ..blocks import Block
from .source import Scores, Source

VOTES = Scores("neighbours", amount=0.3)


@dataclass(frozen=True)
class Neighbours(Source):
    def covers(self, block: Block) -> Mask:
        return np.asarray(block.votes["code"][:, 0] != BLANK)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {VOTES: block.votes}
