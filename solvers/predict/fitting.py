"""Fitting by cross-validation: known values are hidden, to learn from them and to measure on them."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask, in_parallel
from ...core.graph.labels import BLANK
from ...core.heap import trim_heap
from ...core.progress import progress
from ...core.text.tokens import Words
from ..mentions import Spans
from ..task import Trial
from .blend import Blend, best_first, fit_blend
from .candidates import Candidates, Evidence
from .evidence.text_source import spans_of, words_of
from .folds import find_patches, marked, random_folds
from .phrases.extraction import Lexicon
from .phrases.reranking import Reranker, Shortlist, codes_in, fit_reranker, lexicon_of, shortlist_of
from .regression import Examples
from .scopes import Context

PATCH_WORTH = 30  # The nodes of a patch err together, and teach as much as this many would alone.
MOST_HELD_OUT = 12_000
REFITS = 5
REFIT_BELOW = 1_000  # With more examples, testing on those that fitted the model flatters it too little to matter.
PARALLEL_BELOW = 200_000  # Arcs. Larger graphs keep the cores busy within one fold.


class Model(NamedTuple):
    """All that is learnt. Its size does not depend on the graph."""

    blend: Blend
    reranker: Reranker | None


class _FoldTexts(NamedTuple):
    lexicon: Lexicon
    words: Words
    spans: Spans


class _HeldOut(NamedTuple):
    nodes: Ints
    candidates: Candidates
    texts: list[_FoldTexts]


def fit_model(context: Context) -> tuple[Model, Trial]:
    """Hold out each fold of known values in turn, fit on all of them, and say how that did."""
    task = context.task
    patches = context.once(find_patches)
    nodes, held_out, texts = _hold_out(context, patches.folds if patches else random_folds(context))
    trim_heap()
    ids = held_out.codes
    right = task.known.holds(nodes, ids)
    examples = Examples(held_out.features, ids != BLANK, right)
    worth = min(PATCH_WORTH * len(np.unique(patches.patch_of[nodes])) / max(len(nodes), 1), 1) if patches else 1
    blend = fit_blend(examples, held_out.declared, task.is_list, worth=worth or 1)
    chances = blend.chances(held_out)
    if patches and not texts:
        # Patches are few, and single nodes too easy. Both fits flatter the blanks, each in places of its own.
        blend = replace(blend, second_opinion=_fit_on_single_nodes(context))
    if not patches:
        chances = _out_of_fold(
            chances,
            lambda rows: fit_blend(examples.take(rows), held_out.declared, task.is_list, blend).chances(held_out),
        )
    reranker = None
    if texts:
        shortlist = _shortlist(context, held_out, chances, texts)
        ids = shortlist.ids
        right = task.known.holds(nodes, codes_in(ids, texts[0].lexicon))
        reranker = fit_reranker(shortlist, right, np.ones(len(nodes), bool))
        chances = _out_of_fold(
            reranker.chances(shortlist), lambda rows: fit_reranker(shortlist, right, rows, reranker).chances(shortlist)
        )
    ranked, confidence = best_first(ids, chances, task.width)
    trial = Trial(nodes, ranked, confidence, best_first(right, chances, task.width)[0])
    if patches:
        trial = trial._replace(patches=patches.patch_of[nodes], is_like_blanks=patches.is_like_blanks)
    return Model(blend, reranker), trial


def _fit_on_single_nodes(context: Context) -> Blend:
    nodes, held_out, _ = _hold_out(context, random_folds(context))
    examples = Examples(held_out.features, held_out.codes != BLANK, context.task.known.holds(nodes, held_out.codes))
    return fit_blend(examples, held_out.declared, context.task.is_list)


def _hold_out(context: Context, folds: list[Ints]) -> _HeldOut:
    task = context.task
    present = task.known.present()

    def hold_out(fold: int) -> _HeldOut:
        progress("Learning from held-out values", fold, len(folds))
        hidden = marked(folds[fold], present)
        if np.array_equal(hidden, present):
            hidden[:] = False
        evidence = Evidence(context, task.known.without(hidden))
        nodes = np.flatnonzero(hidden)
        block = evidence.block_of(
            context.walks.graph.excerpt(nodes[:: max(len(nodes) * len(folds) // MOST_HELD_OUT, 1)])
        )
        if len(folds) == 1:
            trim_heap()
        lexicon = lexicon_of(evidence.fold)
        texts = [_FoldTexts(lexicon, words_of(block), block.once(spans_of))] if lexicon else []
        return _HeldOut(block.nodes, evidence.candidates(block), texts)

    numbers = range(len(folds))
    parts = (
        in_parallel(hold_out, numbers) if 2 * task.sharded.link_count < PARALLEL_BELOW else [*map(hold_out, numbers)]
    )
    if len(parts) == 1:
        return parts[0]
    candidates = Candidates(
        np.concatenate([part.candidates.codes for part in parts]),
        np.concatenate([part.candidates.features for part in parts], axis=1),
        parts[0].candidates.declared,
    )
    texts = [each for part in parts for each in part.texts]
    return _HeldOut(np.concatenate([part.nodes for part in parts]), candidates, texts)


def _shortlist(context: Context, held_out: Candidates, chances: Floats, texts: list[_FoldTexts]) -> Shortlist:
    """Each fold's nodes are judged without their own keywords."""
    ends = np.cumsum([0, *(len(each.words.indptr) - 1 for each in texts)])

    def of_fold(fold: int) -> Shortlist:
        rows = slice(ends[fold], ends[fold + 1])
        candidates = Candidates(held_out.codes[rows], held_out.features[:, rows], held_out.declared)
        return shortlist_of(context.task, *texts[fold], candidates, chances[rows])

    ids, spans, known, new = zip(*in_parallel(of_fold, range(len(texts))), strict=True)
    return Shortlist(np.concatenate(ids), np.concatenate(spans), np.concatenate(known, 1), np.concatenate(new, 1))


def _out_of_fold(chances: Floats, refitted: Callable[[Mask], Floats]) -> Floats:
    """Replace the (examples, candidates) chances by those of models that were each fitted without some examples."""
    if len(chances) < REFIT_BELOW:
        parts = [np.arange(len(chances)) % REFITS == part for part in range(REFITS)]
        for tested, honest in zip(parts, in_parallel(lambda tested: refitted(~tested), parts), strict=True):
            chances[tested] = honest[tested]
    return chances
