"""The values of the nearest known node. Beyond the reach of any diffusion, this is all that links say."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.compiled import Ints, Mask
from ....core.graph.labels import BLANK
from ....core.graph.reach import UNREACHED
from ....core.graph.scores import Table, table_of
from ..blocks import Block
from ..scopes import Fold
from .source import Scores, Source

NEAREST = Scores("nearest known")


@dataclass(frozen=True)
class NearestKnown(Source):
    nearest: Ints  # (nodes,)
    is_local = False

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        return cls(fold.context.task.sharded.nearest_known(fold.known.present()))

    def covers(self, block: Block) -> Mask:
        return np.asarray(self.nearest[block.nodes] != UNREACHED)

    def propose(self, block: Block) -> dict[Scores, Table]:
        nearest = self.nearest[block.nodes]
        return {NEAREST: table_of(np.where(nearest[:, None] == UNREACHED, BLANK, block.tables.seeds[nearest]["code"]))}
