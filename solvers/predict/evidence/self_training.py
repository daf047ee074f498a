"""Every node teaches its guess to a model of its own features, whose answers are smoothed over the links again.

The blanks far outnumber the known nodes, so even doubtful guesses teach much. This is self-training
(Yarowsky, 1995), with the smoothing of Correct and Smooth (Huang and others, 2021).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....core.compiled import Floats, Ints, in_parallel
from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, best_of, look_up, matrix_of
from ..blocks import Block
from ..features.ridge import MOST_PROPOSED, RIDGE_SCALE, Ridge, best_columns, fit_ridge
from ..features.term_votes import Terms, TermVotes
from ..scopes import Context, Fold
from .source import Feature, FeatureSource, Scores, Source

NAME = "similar blanks"
PROPOSED = Scores(NAME, share=None)
REGRESSION = Feature(NAME, "regression", prior=0.15)
TERMS = Feature(NAME, "terms", prior=0.3)
SMOOTHED = Feature(NAME, "smoothed", prior=0.6)
TAKEN_OVER = 0.85  # Its guesses already hold what the links say, so their own sources start with little weight.
PENALTY = 5.0
FIRST_SHARPNESS = 2.0  # Of the softmax, on standardised scores.
LATER_SHARPNESS = 1.3
DAMPING = 0.7
STEPS = 6
SHARE_FLOOR = 0.02
BLOCK = 8_192
SAMPLE = 4_096

Scorer = Callable[[Ints], Floats]  # From nodes to (nodes, taught values) scores.


@dataclass(frozen=True)
class SelfTraining(FeatureSource):
    taught: Ints  # The codes of the values that it covers.
    guesses: Table
    ridge: Ridge
    terms: TermVotes
    relevance: float
    is_local = False

    @classmethod
    def applies(cls, context: Context) -> bool:
        return super().applies(context) and not context.task.is_list

    @classmethod
    def fitter(cls, context: Context) -> Callable[[Fold], Source]:
        vectors, all_terms, _ = context.features
        gram = vectors.T @ vectors
        terms = Terms(all_terms, context.task.known.value_count)
        sample = context.sample(SAMPLE)

        def fit(fold: Fold) -> Source:
            taught = fold.known.commonest(MOST_PROPOSED)
            from_links = _standardised(_scorer(context.smoothed_features, fold.smoothed_ridge, taught), sample, 1.0)
            guesses = _smoothed_guesses(fold, taught, [from_links], FIRST_SHARPNESS)
            for _ in range(context.effort.teaching_rounds):
                targets = matrix_of(guesses, fold.known.value_count)
                ridge = fit_ridge(vectors, targets, gram, PENALTY, centred=True)
                votes = TermVotes(terms, targets[:, taught])
                own = _standardised(_scorer(vectors, ridge, taught), sample, 2.0)
                by_terms = _standardised(votes.scores, sample, 1.0)
                guesses = _smoothed_guesses(fold, taught, [own, by_terms, from_links], LATER_SHARPNESS / 2)
            return cls(taught, guesses, ridge, votes, context.encoder.relevance)

        return fit

    @property
    def takes_over(self) -> float:
        return TAKEN_OVER * self.relevance

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {PROPOSED: self.guesses[block.nodes]}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        value_count = block.tables.value_count
        place = np.full(value_count + 1, len(self.taught))
        place[self.taught] = np.arange(len(self.taught))
        by_terms = np.pad(self.terms.scores(block.nodes), ((0, 0), (0, 1)))
        shares, _ = look_up(self.guesses[block.nodes], candidates, value_count)
        own = self.ridge.scores(block.features.vectors[block.nodes], candidates)
        return {
            REGRESSION: self.relevance * RIDGE_SCALE * own,
            TERMS: self.relevance * np.take_along_axis(by_terms, place[candidates], 1),
            SMOOTHED: self.relevance * np.log(shares + SHARE_FLOOR),
        }


def _scorer(vectors: Floats, ridge: Ridge, taught: Ints) -> Scorer:
    weights = ridge.weights[taught].T
    return lambda nodes: vectors[nodes] @ weights


def _standardised(scorer: Scorer, sample: Ints, weight: float) -> Scorer:
    """Scale the scores so that their deviation within a node is `weight`, on average."""
    deviation = np.sqrt(scorer(sample).var(axis=1).mean())
    factor = np.float32(weight / deviation if deviation > 1e-6 else 0)
    return lambda nodes: factor * scorer(nodes)


def _smoothed_guesses(fold: Fold, taught: Ints, scorers: list[Scorer], sharpness: float) -> Table:
    """Turn scores into shares, and spread those over the links while the known nodes hold their own values."""
    walks = fold.context.walks
    guesses = best_of(fold.known.matrix(), fold.width, pad=True)
    is_blank = guesses["code"][:, 0] == BLANK
    blanks = np.flatnonzero(is_blank)

    def guess(start: int) -> None:
        nodes = blanks[start : start + BLOCK]
        scores = np.float32(sharpness) * np.sum([scorer(nodes) for scorer in scorers], axis=0)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        best = best_columns(odds, taught, fold.width)
        best["score"] /= best["score"].sum(axis=1, keepdims=True)
        guesses[nodes] = best

    in_parallel(guess, range(0, len(blanks), BLOCK))
    carried = DAMPING * (is_blank & (walks.per_link > 0))
    seeds = guesses.copy()
    seeds["score"] *= 1 - carried[:, None]
    steps = min(STEPS, fold.context.effort.steps // 2)
    return walks.propagate(seeds, carried * walks.per_link, steps, fold.width, guesses)
