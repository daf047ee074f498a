"""`predict`: fit a model of the evidence on held-out known values, then rank values for each blank by it."""

from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from ...core.compiled import Floats, Ints, in_parallel
from ...core.graph.labels import BLANK
from ...core.progress import progress
from ..task import Solution, Task
from .blend import best_first
from .candidates import Evidence
from .fitting import Model, fit_model
from .phrases.reranking import lexicon_of, shortlist_of
from .phrases.spelling import ids_of, with_codes
from .scopes import Context

BLOCK_ENTRIES = 60_000  # Nodes × width in one block, so that its features stay in the cache.
UNTESTED = 0.5  # With one value, nothing tells the blanks that have it from those that do not.
NEAR_TIE = 0.95  # An earlier prediction stays while it is at least this likely, relative to the best.


class Ranking(NamedTuple):
    ids: Ints  # (nodes, places): codes, or the ids of new phrases.
    chances: Floats  # (nodes, places)
    spans: Ints  # (nodes, places, 2): where each new phrase stands. It has no places without `new_values`.


def predict(task: Task) -> Solution:
    """Cost: O(steps × links × width), whatever the number of values."""
    # The matrices are small, and the cores are already busy with blocks. One thread also rounds the same everywhere.
    with threadpool_limits(1, "blas"):
        progress("Preparing")
        context = Context(task)
        model, trial = fit_model(context)
        progress("Spreading the known values")
        evidence = Evidence(context, task.known)
        blanks = np.flatnonzero(evidence.predictable & ~task.known.present()).astype(np.int32)
        earlier = _earlier_ids(evidence)
        shape = task.graph.node_count, task.width
        ranking = Ranking(
            np.full(shape, BLANK, np.int64 if task.new_values else np.int32),
            np.zeros(shape, np.float32),
            np.zeros((shape[0], task.width * task.new_values, 2), np.int64),
        )
        size = max(BLOCK_ENTRIES // max(context.effort.width, 4), 1)

        def rank(start: int) -> None:
            progress("Predicting", start, len(blanks))
            nodes = blanks[start : start + size]
            block = rank_block(model, evidence, nodes, task.width, None if earlier is None else earlier[nodes])
            for whole, part in zip(ranking, block, strict=True):
                whole[nodes] = part

        in_parallel(rank, range(0, len(blanks), size))
    ranked, new_values = named(ranking, evidence)
    return Solution(ranked, ranking.chances, trial=trial, new_values=new_values)


def rank_block(model: Model, evidence: Evidence, nodes: Ints, width: int, earlier: Ints | None = None) -> Ranking:
    """Return the best `width` candidates of each node. `earlier` is (nodes, places), and only settles near ties."""
    context = evidence.fold.context
    candidates = evidence.candidates(nodes)
    ids = candidates.codes
    chances = model.blend.chances(candidates)
    spans = np.zeros((len(nodes), 0, 2), np.int64)
    if model.reranker and (lexicon := evidence.fold.once(lexicon_of)):
        shortlist = shortlist_of(context, lexicon, nodes, candidates, chances)
        ids = shortlist.ids
        chances = model.reranker.chances(shortlist)
    slots = np.broadcast_to(np.arange(ids.shape[1]), ids.shape)
    best, confidence = best_first(slots, chances, width)
    if earlier is not None:
        best, _ = best_first(slots, _favour_earlier(earlier, ids, chances, confidence), width)
    if context.task.new_values:
        spans = np.take_along_axis(shortlist.spans, best[:, :, None], 1)
    if context.task.all_alike:
        confidence = confidence * np.float32(UNTESTED)
    return Ranking(np.take_along_axis(ids, best, 1), confidence, spans)


def named(ranking: Ranking, evidence: Evidence) -> tuple[Ints, list[str]]:
    """Return the ranking as codes, and the new values among them."""
    task = evidence.fold.context.task
    if task.new_values and task.corpus and (lexicon := evidence.fold.once(lexicon_of)):
        return with_codes(ranking.ids, ranking.spans, task.corpus.tokens, lexicon)
    return ranking.ids.astype(np.int32, copy=False), []


def _earlier_ids(evidence: Evidence) -> Ints | None:
    task = evidence.fold.context.task
    if task.earlier is None:
        return None
    earlier = task.earlier[:, : task.width]
    if task.earlier_phrases and task.corpus and (lexicon := evidence.fold.once(lexicon_of)):
        phrase = earlier - task.known.value_count
        return np.where(phrase < 0, earlier, ids_of(task.earlier_phrases, task.corpus.tokens, lexicon)[phrase.clip(0)])
    return earlier


def _favour_earlier(earlier: Ints, codes: Ints, chances: Floats, best: Floats) -> Floats:
    """Put the earlier values first again, in rows where each is nearly as likely as the best for its place."""
    matches = (earlier[:, :, None] == codes[:, None, :]) & (earlier != BLANK)[:, :, None]
    holds = (matches * chances[:, None, :]).sum(axis=2) >= NEAR_TIE * best
    stays = (holds | (earlier == BLANK)).all(axis=1, keepdims=True)
    bonus = (matches * np.arange(2 * earlier.shape[1], 0, -2)[:, None]).sum(axis=1)
    return np.asarray(chances + stays * bonus)
