"""Regions of one value, grown out from patches of known nodes.

Far from any known node, a diffusion has mixed all values. Diffusing and sharpening in turn keeps them apart: threshold
dynamics (Merriman, Bence and Osher, 1992), with each value held near its size (Jacobs and others, 2018).
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, reciprocal
from ..blocks import Block
from ..diffusion import mass_of
from ..scopes import Context, Fold
from .source import Scores, Source

GROWN = Scores("growing regions", log_share=1.0)
ROUNDS = 4
SHARPNESS = 3
BALANCING_ROUNDS = 3
STEPS = 3
DAMPING = 0.9


@dataclass(frozen=True)
class Fronts(Source):
    guesses: Table
    is_local = False

    @classmethod
    def applies(cls, context: Context) -> bool:
        return not context.task.is_list and context.patches is not None

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        walks = fold.context.walks
        grown = fold.diffused.long
        for _ in range(ROUNDS):
            grown = walks.propagate(_sharpened(fold, grown), DAMPING * walks.per_link, STEPS, fold.width)
        return cls(_sharpened(fold, grown))

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {GROWN: block.spread(self.guesses)}


def _sharpened(fold: Fold, table: Table) -> Table:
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
