"""Fitting by cross-validation: known values are hidden, to learn from them and to measure on them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask, in_parallel
from ...core.graph.dataset import uniform_draws
from ...core.graph.labels import BLANK
from ...core.progress import progress
from ..task import Trial
from .blend import Blend, best_first, fit_blend
from .candidates import Candidates, Evidence
from .phrases.extraction import Lexicon
from .phrases.reranking import Reranker, Shortlist, codes_in, fit_reranker, lexicon_of, shortlist_of
from .regression import Examples
from .scopes import Context

REFITS = 5
REFIT_BELOW = 1_000  # With more examples, testing on those that fitted the model flatters it too little to matter.
PARALLEL_BELOW = 200_000  # Arcs. Larger graphs keep the cores busy within one fold.


class Model(NamedTuple):
    """All that is learnt. Its size does not depend on the graph."""

    blend: Blend
    reranker: Reranker | None


class _HeldOut(NamedTuple):
    nodes: Ints
    candidates: Candidates
    lexicon: Lexicon | None


def fit_model(context: Context) -> tuple[Model, Trial]:
    """Hold out each fold of known values in turn, fit on all of them, and say how that did."""
    task = context.task
    folds = _hold_out_folds(context)
    nodes = np.concatenate([fold.nodes for fold in folds])
    lexicons = [(fold.lexicon, len(fold.nodes)) for fold in folds if fold.lexicon]
    held_out = Candidates(
        np.concatenate([fold.candidates.codes for fold in folds]),
        np.concatenate([fold.candidates.features for fold in folds], axis=1),
        folds[0].candidates.declared,
    )
    del folds
    ids = held_out.codes
    right = task.known.holds(nodes, ids)
    examples = Examples(held_out.features, ids != BLANK, right)
    blend = fit_blend(examples, held_out.declared, task.is_list)
    chances = _out_of_fold(
        blend.chances(held_out),
        lambda rows: fit_blend(examples.take(rows), held_out.declared, task.is_list, blend).chances(held_out),
    )
    reranker = None
    if lexicons:
        shortlist = _shortlist(context, nodes, held_out, chances, lexicons)
        ids = shortlist.ids
        right = task.known.holds(nodes, codes_in(ids, lexicons[0][0]))
        reranker = fit_reranker(shortlist, right, np.ones(len(nodes), bool))
        chances = _out_of_fold(
            reranker.chances(shortlist), lambda rows: fit_reranker(shortlist, right, rows, reranker).chances(shortlist)
        )
    ranked, confidence = best_first(ids, chances, task.width)
    return Model(blend, reranker), Trial(nodes, ranked, confidence, best_first(right, chances, task.width)[0])


def _hold_out_folds(context: Context) -> list[_HeldOut]:
    task = context.task
    effort = context.effort
    present = task.known.present()
    known_nodes = np.flatnonzero(present)
    fold_of = (uniform_draws(task.fingerprints[known_nodes], task.seed) * effort.folds).astype(int)

    def hold_out(fold: int) -> _HeldOut:
        progress("Learning from held-out values", fold, effort.folds_run)
        hidden: Mask = np.zeros_like(present)
        hidden[known_nodes[fold_of == fold]] = True
        if np.array_equal(hidden, present):
            hidden[:] = False
        evidence = Evidence(context, task.known.without(hidden))
        nodes = np.flatnonzero(hidden & evidence.predictable)
        return _HeldOut(nodes, evidence.candidates(nodes), evidence.fold.once(lexicon_of))

    folds = np.unique(fold_of)[: effort.folds_run].tolist()
    return in_parallel(hold_out, folds) if len(task.graph.indices) < PARALLEL_BELOW else [*map(hold_out, folds)]


def _shortlist(
    context: Context, nodes: Ints, held_out: Candidates, chances: Floats, lexicons: list[tuple[Lexicon, int]]
) -> Shortlist:
    """Each fold's nodes, of which `lexicons` gives the number, are judged without their own keywords."""
    ends = np.cumsum([0, *(count for _, count in lexicons)])

    def of_fold(fold: int) -> Shortlist:
        rows = slice(ends[fold], ends[fold + 1])
        candidates = Candidates(held_out.codes[rows], held_out.features[:, rows], held_out.declared)
        return shortlist_of(context, lexicons[fold][0], nodes[rows], candidates, chances[rows])

    ids, spans, known, new = zip(*in_parallel(of_fold, range(len(lexicons))), strict=True)
    return Shortlist(np.concatenate(ids), np.concatenate(spans), np.concatenate(known, 1), np.concatenate(new, 1))


def _out_of_fold(chances: Floats, refitted: Callable[[Mask], Floats]) -> Floats:
    """Replace the (examples, candidates) chances by those of models that were each fitted without some examples."""
    if len(chances) < REFIT_BELOW:
        parts = [np.arange(len(chances)) % REFITS == part for part in range(REFITS)]
        for tested, honest in zip(parts, in_parallel(lambda tested: refitted(~tested), parts), strict=True):
            chances[tested] = honest[tested]
    return chances
