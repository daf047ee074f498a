"""The votes of all neighbours, the blank ones by what a whole run has predicted for them.

So a node that came later borrows the diffusions that it took no part in.
"""

from dataclasses import dataclass

import numpy as np

from ....core.compiled import Mask
from ....core.graph.labels import BLANK
from ....core.graph.scores import Table
from ..blocks import Block
from .source import Scores, Source

VOTES = Scores("neighbours' predictions", log_share=2.0, amount=0.3)


@dataclass(frozen=True)
class StoredPredictions(Source):
    def covers(self, block: Block) -> Mask:
        return np.asarray(block.spread(block.tables.stored)["code"][:, 0] != BLANK)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {VOTES: block.spread(block.tables.stored)}
