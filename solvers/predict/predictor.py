"""`predict`: fit a blend of the evidence on held-out known values, then rank values for each blank by it."""

import numpy as np
from threadpoolctl import threadpool_limits

from ...core.compiled import Floats, Ints, in_parallel
from ...core.graph.labels import BLANK
from ...core.progress import progress
from ..task import Solution, Task
from .blend import Blend, best_first
from .candidates import Evidence
from .fitting import fit_model
from .scopes import Context

BLOCK_ENTRIES = 60_000  # Nodes × width in one block, so that its features stay in the cache.
NEAR_TIE = 0.95  # An earlier prediction stays while it is at least this likely, relative to the best.


def predict(task: Task) -> Solution:
    """Cost: O(steps × links × width), whatever the number of values."""
    # The matrices are small, and the cores are already busy with blocks. One thread also rounds the same everywhere.
    with threadpool_limits(1, "blas"):
        progress("Preparing")
        context = Context(task)
        blend, trial = fit_model(context)
        progress("Spreading the known values")
        evidence = Evidence(context, task.known)
        ranked = np.full((task.graph.node_count, task.width), BLANK, np.int32)
        confidence = np.zeros(ranked.shape, np.float32)
        blanks = np.flatnonzero(evidence.predictable & ~task.known.present()).astype(np.int32)
        size = max(BLOCK_ENTRIES // max(context.effort.width, 4), 1)

        def rank(start: int) -> None:
            progress("Predicting", start, len(blanks))
            nodes = blanks[start : start + size]
            earlier = None if task.earlier is None else task.earlier[nodes, : task.width]
            ranked[nodes], confidence[nodes] = rank_block(blend, evidence, nodes, task.width, earlier)

        in_parallel(rank, range(0, len(blanks), size))
    return Solution(ranked, confidence, trial=trial)


def rank_block(blend: Blend, evidence: Evidence, nodes: Ints, width: int, earlier: Ints | None) -> tuple[Ints, Floats]:
    """Return the nodes' best codes and their chances, both (nodes, width) like the `earlier` codes."""
    candidates = evidence.candidates(nodes)
    chances = blend.chances(candidates)
    ranked, confidence = best_first(candidates.codes, chances, width)
    if earlier is not None:
        ranked, _ = best_first(candidates.codes, _favour_earlier(earlier, candidates.codes, chances, confidence), width)
    return ranked, confidence


def _favour_earlier(earlier: Ints, codes: Ints, chances: Floats, best: Floats) -> Floats:
    """Put the earlier values first again, in rows where each is nearly as likely as the best for its place."""
    matches = (earlier[:, :, None] == codes[:, None, :]) & (earlier != BLANK)[:, :, None]
    holds = (matches * chances[:, None, :]).sum(axis=2) >= NEAR_TIE * best
    stays = (holds | (earlier == BLANK)).all(axis=1, keepdims=True)
    bonus = (matches * np.arange(2 * earlier.shape[1], 0, -2)[:, None]).sum(axis=1)
    return np.asarray(chances + stays * bonus)
