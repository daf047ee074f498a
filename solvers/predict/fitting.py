"""`fit`: from a task to a ranker for its own graph, and to a model for nodes that come later.

For keyword lists with text the two are the same. Other jobs lean on diffusions over the whole graph, so their model
is fitted a second time, on what a whole run predicts for the neighbours.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.compiled import Ints, Mask, in_parallel, one_blas_thread
from ...core.graph.scores import table_of
from ...core.graph.sharded import Excerpt
from ...core.heap import trim_heap
from ...core.progress import progress
from ...core.sampling import marked
from ...core.threads import Threads
from ..task import Task, Trial
from .blocks import GraphTables, with_predictions
from .candidates import evidence_fitter
from .cross_validation import CrossValidation, Weights
from .evidence import LATER_SOURCES, SOURCES
from .features.encoding import has_vectors
from .lists.balance import balance_of
from .lists.offers import Offers
from .lists.rejections import rejection_odds
from .lists.stems import stems_of
from .model import Model
from .phrases.knowledge import PhraseFitter
from .phrases.reranking import Places
from .ranking import Ranker
from .scopes import Context, Fold
from .scoring import Scoring, SecondStage

THRESHOLD_SAMPLE = 3_000  # Blanks that are enough to tell which values would be overused.
UNTESTED = 0.5  # With one value, nothing tells the blanks that have it from those that do not.
UNTAUGHT = 0.7  # Without any known value, the priors' chances were about this much too high on real collections.
ENOUGH_GIVEN = 20  # With fewer, nothing has taught how far a value spreads beyond the texts that name it.


class TestedModel(NamedTuple):
    model: Model
    trial: Trial


class Fitted(NamedTuple):
    ranker: Ranker
    trial: Trial
    kept: TestedModel | None  # If the task asks for it.


def fit(task: Task) -> Fitted:
    with one_blas_thread(), Threads(2) as pool:
        progress("Preparing")
        context = Context(task)
        if task.corpus:  # The sources leave a core idle between their parallel steps.
            pool.submit(lambda: context.corpus.mentioned)  # If this fails, so will the first source that needs it.
        phrases = pool.submit(PhraseFitter, context) if task.has_second_stage else None
        fit_evidence = evidence_fitter(
            context, (each for each in SOURCES if each.is_local or not task.has_second_stage)
        )
        stems = stems_of(context) if task.balanced else None
        validation = CrossValidation(context, fit_evidence, lambda fold, _: fold.tables, phrases, stems)
        weights = validation.fit()
        trim_heap()
        progress("Learning from all known values")
        ranker = _ranker(validation, weights)
        if not task.keeps_model:
            return Fitted(ranker, weights.trial, None)
        if task.has_second_stage:
            return Fitted(ranker, weights.trial, TestedModel(_model(Fold(context), ranker.scoring), weights.trial))
        return Fitted(ranker, weights.trial, _fit_for_later_nodes(validation, ranker.scoring))


def _ranker(validation: CrossValidation, weights: Weights) -> Ranker:
    context = validation.context
    task = context.task
    fold = Fold(context)
    second_stage = lexicon = None
    if validation.phrases and weights.reranker:
        knowledge, lexicon = validation.phrases.result().fit(fold)
        second_stage = SecondStage(knowledge, weights.reranker, Places.of(task), _values_that_need_a_mention(task))
    scoring = Scoring(
        evidence=validation.fit_evidence(fold),
        blend=weights.blend,
        second_stage=second_stage,
        is_allowed=task.is_allowed if task.rules else None,
        rejection_odds=rejection_odds(task.known, task.rejected) if task.rejected else None,
        balance=None,
        places=task.width,
        trust=UNTAUGHT if task.is_list and not task.is_given.any() else UNTESTED if task.all_alike else 1.0,
    )
    if validation.stems:
        sample = _sample_offers(context, Ranker(scoring, fold.tables, lexicon, task))
        scoring = scoring._replace(balance=balance_of(task, validation.stems, sample))
    return Ranker(scoring, fold.tables, lexicon, task)


def _sample_offers(context: Context, ranker: Ranker) -> list[tuple[Ints, Offers]]:
    sample = context.sample(THRESHOLD_SAMPLE, context.task.to_rank)
    excerpt = context.task.sharded.excerpt(sample)
    size = ranker.block_size()

    def offers_from(start: int) -> tuple[Ints, Offers]:
        block = ranker.block_of(excerpt.take(np.arange(start, min(start + size, len(sample)))))
        return block.nodes, ranker.offers(block)

    return in_parallel(offers_from, range(0, len(sample), size))


def _values_that_need_a_mention(task: Task) -> Mask | None:
    """Where a few accepted values are all that is known, each would pass for the commonest of the collection."""
    if task.is_accepted is None or np.count_nonzero(task.is_given) >= ENOUGH_GIVEN:
        return None
    return np.asarray(task.known.without(~task.is_given).frequencies() == 0)


def _fit_for_later_nodes(whole: CrossValidation, scoring: Scoring) -> TestedModel:
    context = whole.context
    task = context.task

    def with_stored_predictions(fold: Fold, held_out: Excerpt) -> GraphTables:
        """Predict the neighbours as a whole run would have that never saw the held-out values."""
        is_blank_neighbour = marked(held_out.graph.indices, task.to_fill) & ~fold.known.present()
        ranker = Ranker(scoring._replace(evidence=whole.fit_evidence(fold)), fold.tables, None, task)
        ranking = ranker.rank_graph(task.sharded, is_blank_neighbour)
        return fold.tables._replace(stored=with_predictions(fold.seeds, table_of(ranking.ids, ranking.chances)))

    progress("Fitting the model for new nodes")
    later = replace(whole, fit_evidence=evidence_fitter(context, LATER_SOURCES), tables_for=with_stored_predictions)
    weights = later.fit()
    fold = Fold(context)
    return TestedModel(
        _model(fold, scoring._replace(evidence=later.fit_evidence(fold), blend=weights.blend)), weights.trial
    )


def _model(fold: Fold, scoring: Scoring) -> Model:
    context = fold.context
    return Model(
        scoring=scoring,
        words=context.word_statistics if context.task.corpus else None,
        encoder=context.encoder if has_vectors(context.task) else None,
        frequencies=fold.frequencies,
        is_wanted=fold.is_wanted,
        weight_unit=context.weight_unit,
        width=fold.width,
    )
