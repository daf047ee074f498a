"""Regions of one value, grown out from patches of known nodes.

Far from any known node, a diffusion has mixed all values. Diffusing and sharpening in turn keeps them apart: threshold
dynamics (Merriman, Bence and Osher, 1992), with each value held near its size (Jacobs and others, 2018).
"""

import numpy as np

from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, reciprocal
from ..patches.folds import find_patches
from ..scopes import Block, Context, Fold
from .diffusion import Diffused, mass_of
from .source import Scores, Source

GROWN = Scores("growing regions", log_share=1.0)
ROUNDS = 4
SHARPNESS = 3
BALANCING_ROUNDS = 3
STEPS = 3
DAMPING = 0.9


class Fronts(Source):
    @classmethod
    def applies(cls, context: Context) -> bool:
        return not context.task.is_list and context.once(find_patches) is not None

    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        walks = fold.context.walks
        grown = fold.once(Diffused).long
        for _ in range(ROUNDS):
            grown = walks.propagate(self._sharpened(grown), DAMPING * walks.per_link, STEPS, fold.width)
        self.guesses = self._sharpened(grown)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {GROWN: block.spread(self.guesses)}

    def _sharpened(self, table: Table) -> Table:
        fold = self.fold
        known = fold.known.present()
        blanks = table[~known]
        blanks["score"] = (blanks["score"] * reciprocal(blanks["score"].sum(axis=1, keepdims=True))) ** SHARPNESS
        sizes = np.sqrt(fold.frequencies)  # Patches exaggerate how much commoner one value is than another.
        for _ in range(BALANCING_ROUNDS):
            blanks["score"] *= reciprocal(blanks["score"].sum(axis=1, keepdims=True))
            blanks["score"] *= (sizes / mass_of(blanks, len(sizes)))[blanks["code"]]
        blanks["score"] *= reciprocal(blanks["score"].sum(axis=1, keepdims=True))
        guesses = np.full(table.shape, np.array((BLANK, 0), table.dtype))
        guesses[~known] = blanks
        guesses[known, : fold.seeds.shape[1]] = fold.seeds[known]
        return guesses
