"""How many links a value would make happy, in the sense of Li and Zhang's MHE, once all blanks have a guess."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....core.compiled import in_parallel
from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, best_of, matrix_of, reciprocal
from ..blocks import Block
from ..diffusion import CHUNK
from ..scopes import Fold
from .source import Scores, Source

LINKS = Scores("happy links", log_share=0.0, amount=0.3)
REGION = Scores("happy region", log_share=0.3)
DAMPING = 0.8


@dataclass(frozen=True)
class HappyLinks(Source):
    guesses: Table
    smoothed: Table
    is_local = False

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        walks = fold.context.walks
        effort = fold.context.effort
        guesses = _first_guesses(fold)
        return cls(
            guesses, walks.propagate(guesses, DAMPING * walks.per_link, effort.smoothing_steps, effort.guess_width)
        )

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {
            LINKS: block.spread(self.guesses),
            REGION: block.spread(self.smoothed),
        }


def _first_guesses(fold: Fold) -> Table:
    """Commit each blank, softly, to its likeliest values. Known nodes keep their own."""
    diffused = fold.diffused
    width = fold.context.effort.guess_width
    guesses = np.empty((len(diffused.long), width), diffused.long.dtype)

    def commit(start: int) -> None:
        part = slice(start, start + CHUNK)
        known = fold.seeds[part]["code"][:, 0] != BLANK
        rows = diffused.centred(diffused.long[part])
        rows[known] = np.array((BLANK, 0), rows.dtype)
        rows[known, : fold.seeds.shape[1]] = fold.seeds[part][known]
        rows["score"] = (rows["score"] * reciprocal(rows["score"].sum(axis=1, keepdims=True))) ** 3
        rows["score"] *= reciprocal(rows["score"].sum(axis=1, keepdims=True))
        guesses[part] = best_of(matrix_of(rows, fold.known.value_count), width, pad=True)

    in_parallel(commit, range(0, len(guesses), CHUNK))
    return guesses
