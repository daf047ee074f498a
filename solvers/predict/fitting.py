"""Fitting by cross-validation: known values are hidden, to learn from them and to measure on them."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask, in_parallel
from ...core.graph.labels import BLANK
from ...core.heap import trim_heap
from ...core.progress import progress
from ...core.text.tokens import Words
from ..task import Task, Trial
from ..text.mentions import Spans
from .blend import Blend, best_first, fit_blend
from .candidates import Candidates, Evidence
from .evidence.text_source import spans_of, words_of
from .lists.balance import balance_of
from .lists.offers import NO_WORDS, Offers, allowed
from .missing_text import texts_to_hide, without_hidden
from .patches.folds import Patches, find_patches, marked, random_folds
from .phrases.extraction import Lexicon
from .phrases.reranking import Reranker, Shortlist, codes_in, fit_reranker, lexicon_of, prepare_lexicons, shortlist_of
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
    with ThreadPoolExecutor(1) as pool:  # The sources leave a core idle between their parallel steps.
        pool.submit(prepare_lexicons, context)  # If this fails, so will the first fold that needs it.
        patches = context.once(find_patches)
        return _fit_on_patches(context, patches) if patches else _fit_on_random_folds(context)


def _fit_on_random_folds(context: Context) -> tuple[Model, Trial]:
    task = context.task
    held_out = _hold_out(context, random_folds(context))
    candidates = held_out.candidates
    examples = _examples(task, held_out)
    blend = fit_blend(examples, candidates.declared, task.is_list)
    chances = _out_of_fold(
        blend.chances(candidates),
        lambda rows: fit_blend(examples.take(rows), candidates.declared, task.is_list, blend).chances(candidates),
    )
    reranker, trial = _rerank_and_test(context, held_out, chances)
    return Model(blend, reranker), trial


def _fit_on_patches(context: Context, patches: Patches) -> tuple[Model, Trial]:
    task = context.task
    held_out = _hold_out(context, patches.folds)
    patch_of = patches.patch_of[held_out.nodes]
    worth = min(PATCH_WORTH * len(np.unique(patch_of)) / len(patch_of), 1) if len(patch_of) else 1
    blend = fit_blend(_examples(task, held_out), held_out.candidates.declared, task.is_list, worth=worth)
    reranker, trial = _rerank_and_test(context, held_out, blend.chances(held_out.candidates))
    if not reranker:
        # Patches are few, and single nodes too easy. Both fits flatter the blanks, each in places of its own.
        singles = _hold_out(context, random_folds(context))
        second_opinion = fit_blend(_examples(task, singles), singles.candidates.declared, task.is_list)
        blend = replace(blend, second_opinion=second_opinion)
    return Model(blend, reranker), trial._replace(patches=patch_of, is_like_blanks=patches.is_like_blanks)


def _examples(task: Task, held_out: _HeldOut) -> Examples:
    codes, features, _ = held_out.candidates
    is_judged = (codes != BLANK) & task.is_given[held_out.nodes, None]
    return Examples(features, is_judged, is_judged & task.known.holds(held_out.nodes, codes))


def _rerank_and_test(context: Context, held_out: _HeldOut, chances: Floats) -> tuple[Reranker | None, Trial]:
    """Fit the second stage on the blend's (nodes, candidates) chances, where there are keyword lists with text."""
    task = context.task
    nodes = held_out.nodes
    if not held_out.texts:
        codes = held_out.candidates.codes
        return None, _trial(context, nodes, Offers(codes, chances, NO_WORDS), task.known.holds(nodes, codes))
    shortlist = _shortlist(task, held_out, chances)
    codes = codes_in(shortlist.ids, held_out.texts[0].lexicon)
    right = task.known.holds(nodes, codes)
    is_given = task.is_given[nodes]
    judged = shortlist
    if task.rejected:  # Of a partly reviewed list, only what was accepted or rejected is an example.
        is_judged = is_given[:, None] | right | task.rejected.holds(nodes, codes)
        judged = shortlist._replace(ids=np.where(is_judged, shortlist.ids, BLANK))
    reranker = fit_reranker(judged, right, is_given, np.ones(len(nodes), bool))
    chances = _out_of_fold(
        reranker.chances(shortlist),
        lambda rows: fit_reranker(judged, right, is_given, rows, reranker).chances(shortlist),
    )
    offers = Offers(shortlist.ids[is_given], chances[is_given], shortlist.words[is_given])
    return reranker, _trial(context, nodes[is_given], offers, right[is_given])


def _trial(context: Context, nodes: Ints, offers: Offers, right: Mask) -> Trial:
    """Make of the (nodes, candidates) the lists that a run would have written."""
    task = context.task
    offers = allowed(task, offers)
    if task.balanced:
        offers = balance_of(context, [(nodes, offers)]).choose(nodes, offers, task.width)
    return Trial(
        nodes, *best_first(offers.ids, offers.chances, task.width), best_first(right, offers.chances, task.width)[0]
    )


def _hold_out(context: Context, folds: list[Ints]) -> _HeldOut:
    task = context.task
    present = task.known.present()

    def hold_out(fold: int) -> _HeldOut:
        progress("Learning from held-out values", fold, len(folds))
        hidden = marked(folds[fold], present)
        if hidden[present].all():
            hidden[:] = False
        evidence = Evidence(context, hidden)
        nodes = np.flatnonzero(hidden)
        excerpt = context.walks.graph.excerpt(nodes[:: max(len(nodes) * len(folds) // MOST_HELD_OUT, 1)])
        tokens = without_hidden(excerpt.tokens, excerpt.nodes, context.once(texts_to_hide))
        block = evidence.block_of(excerpt._replace(tokens=tokens))
        if len(folds) == 1:
            trim_heap()
        lexicon = lexicon_of(evidence.fold)
        texts = [_FoldTexts(lexicon, words_of(block), block.once(spans_of))] if lexicon else []
        return _HeldOut(block.nodes, evidence.candidates(block), texts)

    numbers = range(len(folds))
    is_small = 2 * task.sharded.link_count < PARALLEL_BELOW
    held_out = _joined(in_parallel(hold_out, numbers) if is_small else [*map(hold_out, numbers)])
    trim_heap()
    return held_out


def _joined(parts: list[_HeldOut]) -> _HeldOut:
    if len(parts) == 1:
        return parts[0]
    candidates = Candidates(
        np.concatenate([part.candidates.codes for part in parts]),
        np.concatenate([part.candidates.features for part in parts], axis=1),
        parts[0].candidates.declared,
    )
    texts = [each for part in parts for each in part.texts]
    return _HeldOut(np.concatenate([part.nodes for part in parts]), candidates, texts)


def _shortlist(task: Task, held_out: _HeldOut, chances: Floats) -> Shortlist:
    """Each fold's nodes are judged without their own keywords."""
    texts = held_out.texts
    codes, features, declared = held_out.candidates
    ends = np.cumsum([0, *(len(each.words.indptr) - 1 for each in texts)])

    def of_fold(fold: int) -> Shortlist:
        rows = slice(ends[fold], ends[fold + 1])
        return shortlist_of(task, *texts[fold], Candidates(codes[rows], features[:, rows], declared), chances[rows])

    ids, words, known, new = zip(*in_parallel(of_fold, range(len(texts))), strict=True)
    return Shortlist(np.concatenate(ids), np.concatenate(words), np.concatenate(known, 1), np.concatenate(new, 1))


def _out_of_fold(chances: Floats, refitted: Callable[[Mask], Floats]) -> Floats:
    """Replace the (examples, candidates) chances by those of models that were each fitted without some examples."""
    if len(chances) < REFIT_BELOW:
        parts = [np.arange(len(chances)) % REFITS == part for part in range(REFITS)]
        for tested, honest in zip(parts, in_parallel(lambda tested: refitted(~tested), parts), strict=True):
            chances[tested] = honest[tested]
    return chances
