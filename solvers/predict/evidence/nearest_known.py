"""The values of the nearest known node. Beyond the reach of any diffusion, this is all that links say."""

import numpy as np

from ....core.compiled import Mask
from ....core.graph.labels import BLANK
from ....core.graph.reach import UNREACHED
from ....core.graph.scores import Table, table_of
from ..scopes import Block, Fold
from .source import Scores, Source

NEAREST = Scores("nearest known")


class NearestKnown(Source):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.nearest = fold.context.task.sharded.nearest_known(fold.known.present())

    def covers(self, block: Block) -> Mask:
        return np.asarray(self.nearest[block.nodes] != UNREACHED)

    def propose(self, block: Block) -> dict[Scores, Table]:
        nearest = self.nearest[block.nodes]
        return {NEAREST: table_of(np.where(nearest[:, None] == UNREACHED, BLANK, self.fold.seeds[nearest]["code"]))}
