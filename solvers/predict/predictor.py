"""`predict`: rank values for each blank by a blend of evidence that the known values have vouched for."""

import numpy as np
from threadpoolctl import threadpool_limits

from ..compiled import Floats, Ints, in_parallel
from ..graph.labels import BLANK
from ..progress import progress
from ..task import Solution, Task
from .blend import best_first
from .evidence import Evidence, Groundwork
from .holdout import learn

CHUNK_ENTRIES = 60_000  # Nodes × width in one chunk, so that its features stay in the cache.
NEAR_TIE = 0.95  # An earlier prediction stays while it is at least this likely, relative to the best.


class Predictor:
    """A blend fitted on held-out known values, and the evidence from all of them."""

    def __init__(self, task: Task) -> None:
        progress("Preparing")
        self.groundwork = Groundwork(task)
        self.blend, self.trial = learn(task, self.groundwork)
        progress("Spreading the known values")
        self.evidence = Evidence(self.groundwork, task.known)


def predict(task: Task) -> Solution:
    """Cost: O(steps × links × width), whatever the number of values."""
    # The matrices are small, and the cores are already busy with chunks. One thread also rounds the same everywhere.
    with threadpool_limits(1, "blas"):
        predictor = Predictor(task)
        ranked = np.full((task.graph.node_count, task.width), BLANK, np.int32)
        confidence = np.zeros(ranked.shape, np.float32)
        blanks = np.flatnonzero(predictor.evidence.predictable & ~task.known.present()).astype(np.int32)
        size = max(CHUNK_ENTRIES // max(predictor.groundwork.effort.width, 4), 1)

        def rank(start: int) -> None:
            progress("Predicting", start, len(blanks))
            nodes = blanks[start : start + size]
            candidates = predictor.evidence.candidates(nodes)
            chances = predictor.blend.chances(candidates)
            ranked[nodes], confidence[nodes] = best_first(candidates.codes, chances, task.width)
            if task.earlier is not None:
                favoured = _favour_earlier(
                    task.earlier[nodes, : task.width], candidates.codes, chances, confidence[nodes]
                )
                ranked[nodes] = best_first(candidates.codes, favoured, task.width)[0]

        in_parallel(rank, range(0, len(blanks), size))
    return Solution(ranked, confidence, trial=predictor.trial)


def _favour_earlier(earlier: Ints, codes: Ints, chances: Floats, best: Floats) -> Floats:
    """Put the earlier values first again, in rows where each is nearly as likely as the best for its place."""
    matches = (earlier[:, :, None] == codes[:, None, :]) & (earlier != BLANK)[:, :, None]
    holds = (matches * chances[:, None, :]).sum(axis=2) >= NEAR_TIE * best
    stays = (holds | (earlier == BLANK)).all(axis=1, keepdims=True)
    bonus = (matches * np.arange(2 * earlier.shape[1], 0, -2)[:, None]).sum(axis=1)
    return np.asarray(chances + stays * bonus)
