"""How many links a value would make happy, in the sense of Li and Zhang's MHE, once all blanks have a guess."""

import numpy as np

from ....core.compiled import in_parallel
from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, best_of, matrix_of, reciprocal
from ..scopes import Block, Fold
from .diffusion import CHUNK, Diffused
from .source import Scores, Source

LINKS = Scores("happy links", log_share=0.0, amount=0.3)
REGION = Scores("happy region", log_share=0.3)
DAMPING = 0.8


class HappyLinks(Source):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        walks = fold.context.walks
        effort = fold.context.effort
        self.guesses = _first_guesses(fold)
        self.smoothed = walks.propagate(
            self.guesses, DAMPING * walks.per_link, effort.smoothing_steps, effort.guess_width
        )

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {
            LINKS: block.spread(self.guesses),
            REGION: block.spread(self.smoothed),
        }


def _first_guesses(fold: Fold) -> Table:
    """Commit each blank, softly, to its likeliest values. Known nodes keep their own."""
    diffused = fold.once(Diffused)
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
