"""Fitting by cross-validation: known values are hidden, to learn from them and to measure on them."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask, in_parallel
from ...core.graph.labels import BLANK
from ...core.graph.sharded import Excerpt
from ...core.heap import trim_heap
from ...core.progress import progress
from ...core.sampling import marked, uniform_draws
from ...core.text.tokens import Words
from ..task import Task, Trial
from ..text.mentions import Spans
from .blend import Blend, best_first, fit_blend
from .blocks import GraphTables
from .candidates import Candidates, EvidenceFitter
from .lists.balance import balance_of
from .lists.offers import NO_WORDS, Offers, allowed
from .lists.stems import GraphStems, Stems
from .missing_text import without_hidden
from .patches.folds import Patches
from .phrases.extraction import Lexicon
from .phrases.ids import PhraseCodes, codes_among
from .phrases.knowledge import PhraseFitter
from .phrases.reranking import Places, Reranker, Shortlist, fit_reranker, shortlist_of
from .regression import Examples
from .scopes import Context, Fold

MOST_HELD_OUT = 12_000
REFITS = 5
REFIT_BELOW = 1_000  # With more examples, testing on those that fitted the model flatters it too little to matter.
PARALLEL_BELOW = 200_000  # Arcs. Larger graphs keep the cores busy within one fold.


class Weights(NamedTuple):
    blend: Blend
    reranker: Reranker | None
    trial: Trial


class _FoldTexts(NamedTuple):
    unheld: PhraseCodes
    lexicon: Lexicon
    words: Words
    spans: Spans


class _HeldOut(NamedTuple):
    nodes: Ints
    candidates: Candidates
    texts: list[_FoldTexts]


@dataclass(frozen=True)
class CrossValidation:
    """`tables_for` gives what some held-out nodes of a fold may look up."""

    context: Context
    fit_evidence: EvidenceFitter
    tables_for: Callable[[Fold, Excerpt], GraphTables]
    phrases: Future[PhraseFitter] | None
    stems: Stems | None

    def fit(self) -> Weights:
        """Hold out each fold of known values in turn, fit on all of them, and say how that did."""
        patches = self.context.patches
        return self._fit_on_patches(patches) if patches else self._fit_on_random_folds()

    def _fit_on_random_folds(self) -> Weights:
        task = self.context.task
        held_out = self._hold_out(_random_folds(self.context))
        candidates = held_out.candidates
        examples = _examples(task, held_out)
        blend = fit_blend(examples, candidates.declared, task.is_list)
        chances = _out_of_fold(
            blend.chances(candidates),
            lambda rows: fit_blend(examples.take(rows), candidates.declared, task.is_list, blend).chances(candidates),
        )
        return Weights(blend, *self._rerank_and_test(held_out, chances))

    def _fit_on_patches(self, patches: Patches) -> Weights:
        task = self.context.task
        held_out = self._hold_out(patches.folds)
        weight = patches.example_weight(held_out.nodes)
        blend = fit_blend(_examples(task, held_out), held_out.candidates.declared, task.is_list, example_weight=weight)
        reranker, trial = self._rerank_and_test(held_out, blend.chances(held_out.candidates))
        if not reranker:
            # Patches are few, and single nodes too easy. Both fits flatter the blanks, each in places of its own.
            singles = self._hold_out(_random_folds(self.context))
            second_opinion = fit_blend(_examples(task, singles), singles.candidates.declared, task.is_list)
            blend = replace(blend, second_opinion=second_opinion)
        trial = trial._replace(patches=patches.patch_of[trial.nodes], is_like_blanks=patches.is_like_blanks)
        return Weights(blend, reranker, trial)

    def _hold_out(self, folds: list[Ints]) -> _HeldOut:
        context = self.context
        task = context.task
        present = task.known.present()

        def hold_out(number: int) -> _HeldOut:
            progress("Learning from held-out values", number, len(folds))
            hidden = marked(folds[number], present)
            if hidden[present].all():
                hidden[:] = False
            fold = Fold(context, hidden)
            excerpt = task.sharded.excerpt(context.sample(MOST_HELD_OUT // len(folds), hidden))
            excerpt = excerpt._replace(tokens=without_hidden(excerpt.tokens, excerpt.nodes, context.hidden_texts))
            evidence = self.fit_evidence(fold)
            block = evidence.block_of(self.tables_for(fold, excerpt), excerpt)
            if len(folds) == 1:
                trim_heap()
            texts = []
            if self.phrases:
                knowledge, lexicon = self.phrases.result().fit(fold)
                texts.append(_FoldTexts(knowledge.unheld, lexicon, block.words, block.spans))
            return _HeldOut(block.nodes, evidence.candidates(block), texts)

        numbers = range(len(folds))
        is_small = 2 * task.sharded.link_count < PARALLEL_BELOW
        held_out = _joined(in_parallel(hold_out, numbers) if is_small else [*map(hold_out, numbers)])
        trim_heap()
        return held_out

    def _rerank_and_test(self, held_out: _HeldOut, chances: Floats) -> tuple[Reranker | None, Trial]:
        """Fit the second stage on the blend's (nodes, candidates) chances, where there are keyword lists with text."""
        task = self.context.task
        nodes = held_out.nodes
        if not held_out.texts:
            codes = held_out.candidates.codes
            return None, self._trial(nodes, Offers(codes, chances, NO_WORDS), task.known.holds(nodes, codes))
        shortlist, codes = _shortlist(Places.of(task), held_out, chances)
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
        return reranker, self._trial(nodes[is_given], offers, right[is_given])

    def _trial(self, nodes: Ints, offers: Offers, right: Mask) -> Trial:
        """Make of the (nodes, candidates) the lists that a run would have written."""
        task = self.context.task
        offers = allowed(offers, task.is_allowed if task.rules else None)
        if self.stems:
            stems = GraphStems(self.stems, self.context.wording)
            balance = balance_of(task, self.stems, [(nodes, offers)])
            offers = balance.choose(offers, stems, task.fingerprints[nodes], task.width)
        best_right, _ = best_first(right, offers.chances, task.width)
        return Trial(nodes, *best_first(offers.ids, offers.chances, task.width), best_right)


def _random_folds(context: Context) -> list[Ints]:
    task = context.task
    known = np.flatnonzero(task.is_given | (task.is_reviewed & task.has_second_stage))
    fold_of = (uniform_draws(task.fingerprints[known], task.seed) * context.effort.folds).astype(int)
    folds = [known[fold_of == fold] for fold in np.unique(fold_of)[: context.effort.folds_run]]
    return folds or [known]  # With nothing to hold out, the priors stand.


def _examples(task: Task, held_out: _HeldOut) -> Examples:
    codes, features, _ = held_out.candidates
    is_judged = (codes != BLANK) & task.is_given[held_out.nodes, None]
    return Examples(features, is_judged, is_judged & task.known.holds(held_out.nodes, codes))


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


def _shortlist(places: Places, held_out: _HeldOut, chances: Floats) -> tuple[Shortlist, Ints]:
    """Each fold's nodes are judged without their own keywords. Also return the code of each candidate that has one."""
    texts = held_out.texts
    codes, features, declared = held_out.candidates
    ends = np.cumsum([0, *(len(each.words.indptr) - 1 for each in texts)])

    def of_fold(fold: int) -> tuple[Shortlist, Ints]:
        rows = slice(ends[fold], ends[fold + 1])
        unheld, lexicon, words, spans = texts[fold]
        candidates = Candidates(codes[rows], features[:, rows], declared)
        shortlist = shortlist_of(places, lexicon, words, spans, candidates, chances[rows])
        return shortlist, codes_among(unheld.recoded(shortlist.ids))

    shortlists, found = zip(*in_parallel(of_fold, range(len(texts))), strict=True)
    ids, words, known, new = zip(*shortlists, strict=True)
    joined = Shortlist(np.concatenate(ids), np.concatenate(words), np.concatenate(known, 1), np.concatenate(new, 1))
    return joined, np.concatenate(found)


def _out_of_fold(chances: Floats, refitted: Callable[[Mask], Floats]) -> Floats:
    """Replace the (examples, candidates) chances by those of models that were each fitted without some examples."""
    if len(chances) < REFIT_BELOW:
        parts = [np.arange(len(chances)) % REFITS == part for part in range(REFITS)]
        for tested, honest in zip(parts, in_parallel(lambda tested: refitted(~tested), parts), strict=True):
            chances[tested] = honest[tested]
    return chances
