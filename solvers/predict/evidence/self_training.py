"""Every node teaches its guess to a model of its own features, whose answers are smoothed over the links again.

The blanks far outnumber the known nodes, so even doubtful guesses teach much. This is self-training
(Yarowsky, 1995), with the smoothing of Correct and Smooth (Huang and others, 2021).
"""

from collections.abc import Callable

import numpy as np

from ....core.compiled import Floats, Ints, in_parallel
from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, best_of, look_up, matrix_of
from ..ridge import MOST_PROPOSED, Ridge, best_columns
from ..scopes import Block, Context, Fold
from ..term_votes import Terms, TermVotes
from ..vectors import describe_nodes
from .feature_source import RIDGE_SCALE, FeatureSource
from .nearby_features import smoothed_view
from .source import Feature, Scores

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


class SelfTraining(FeatureSource):
    @classmethod
    def applies(cls, context: Context) -> bool:
        return super().applies(context) and not context.task.is_list

    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        context = fold.context
        self.takes_over = TAKEN_OVER * self.described.relevance
        self.taught = fold.known.commonest(MOST_PROPOSED)
        smoothed = fold.once(smoothed_view)
        from_links = self._standardised(self._scorer(smoothed.vectors, smoothed.ridge), 1.0)
        self.guesses = self._smoothed_guesses([from_links], FIRST_SHARPNESS)
        for _ in range(context.effort.teaching_rounds):
            targets = matrix_of(self.guesses, fold.known.value_count)
            self.ridge = Ridge(self.described.vectors, targets, context.once(_gram), PENALTY, centred=True)
            self.terms = TermVotes(context.once(_terms), targets[:, self.taught])
            own = self._standardised(self._scorer(self.described.vectors, self.ridge), 2.0)
            by_terms = self._standardised(self.terms.scores, 1.0)
            self.guesses = self._smoothed_guesses([own, by_terms, from_links], LATER_SHARPNESS / 2)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {PROPOSED: self.guesses[block.nodes]}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        relevance = self.described.relevance
        value_count = self.fold.known.value_count
        place = np.full(value_count + 1, len(self.taught))
        place[self.taught] = np.arange(len(self.taught))
        by_terms = np.pad(self.terms.scores(block.nodes), ((0, 0), (0, 1)))
        shares, _ = look_up(self.guesses[block.nodes], candidates, value_count)
        return {
            REGRESSION: relevance * RIDGE_SCALE * self.ridge.scores(self.described.vectors[block.nodes], candidates),
            TERMS: relevance * np.take_along_axis(by_terms, place[candidates], 1),
            SMOOTHED: relevance * np.log(shares + SHARE_FLOOR),
        }

    def _scorer(self, vectors: Floats, ridge: Ridge) -> Scorer:
        weights = ridge.weights[self.taught].T
        return lambda nodes: vectors[nodes] @ weights

    def _standardised(self, scorer: Scorer, weight: float) -> Scorer:
        """Scale the scores so that their deviation within a node is `weight`, on average."""
        deviation = np.sqrt(scorer(self.fold.context.once(_sample)).var(axis=1).mean())
        factor = np.float32(weight / deviation if deviation > 1e-6 else 0)
        return lambda nodes: factor * scorer(nodes)

    def _smoothed_guesses(self, scorers: list[Scorer], sharpness: float) -> Table:
        """Turn scores into shares, and spread those over the links while the known nodes hold their own values."""
        fold = self.fold
        walks = fold.context.walks
        guesses = best_of(fold.known.matrix(), fold.width, pad=True)
        is_blank = guesses["code"][:, 0] == BLANK
        blanks = np.flatnonzero(is_blank)

        def guess(start: int) -> None:
            nodes = blanks[start : start + BLOCK]
            scores = np.float32(sharpness) * np.sum([scorer(nodes) for scorer in scorers], axis=0)
            odds = np.exp(scores - scores.max(axis=1, keepdims=True))
            best = best_columns(odds, self.taught, fold.width)
            best["score"] /= best["score"].sum(axis=1, keepdims=True)
            guesses[nodes] = best

        in_parallel(guess, range(0, len(blanks), BLOCK))
        carried = DAMPING * (is_blank & (walks.per_link > 0))
        seeds = guesses.copy()
        seeds["score"] *= 1 - carried[:, None]
        steps = min(STEPS, fold.context.effort.steps // 2)
        return walks.propagate(seeds, carried * walks.per_link, steps, fold.width, guesses)


def _gram(context: Context) -> Floats:
    vectors = context.once(describe_nodes).vectors
    return vectors.T @ vectors


def _terms(context: Context) -> Terms:
    return Terms(context.once(describe_nodes).terms, context.task.known.value_count)


def _sample(context: Context) -> Ints:
    return np.flatnonzero(context.sample(SAMPLE))
