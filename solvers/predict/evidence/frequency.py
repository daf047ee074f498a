"""How common each value is: the best guess when nothing else is known."""

import numpy as np

from ....core.compiled import Floats, Ints
from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, table_of
from ..scopes import Block, Fold
from .diffusion import Diffused
from .source import Feature, Scores, Source

NAME = "how common"
COMMONEST = Scores(NAME, share=None)
INTERCEPT = Feature(NAME, "base", is_intercept=True)
COUNT = Feature(NAME, "count", fallback=1.0)
REACH = Feature(NAME, "reach")


class Frequency(Source):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        counts = fold.frequencies.astype(np.float32)
        commonest = fold.wanted.commonest(fold.width) if len(fold.wanted.codes) else np.array([BLANK])
        self.commonest = table_of(commonest[None], counts[commonest])
        self.log_count = np.log1p(counts) - np.log1p(counts.max())
        self.log_mass = np.log(fold.once(Diffused).mass)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {COMMONEST: self.commonest.repeat(len(block.nodes), axis=0)}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        return {
            INTERCEPT: np.ones(candidates.shape, np.float32),
            COUNT: self.log_count[candidates],
            REACH: self.log_mass[candidates],
        }
