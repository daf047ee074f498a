"""A ridge regression for each common value, on words and word pairs. It finds what texts imply but never name."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
from scipy import linalg, sparse

from ....core.compiled import Floats, Ints, kernel
from ....core.graph.scores import Table
from ....core.text.hashing import bucket
from ....core.text.texts import TokenRows
from ....core.text.tokens import PUNCTUATION, STOP, Words, extended
from ...text.columns import NO_WORD, WordColumns
from ..blocks import Block
from ..features.ridge import best_columns
from ..scopes import Context, Fold
from .source import Feature, Scores, TextSource

NAME = "words and word pairs"
PROPOSED = Scores(NAME, share=None)
IS_FITTED = Feature(NAME, "is fitted")
LIFT = Feature(NAME, "lift")
RELATIVE_LIFT = Feature(NAME, "relative lift")
ODDS = Feature(NAME, "odds")
USUAL_ODDS = Feature(NAME, "usual odds")

MOST_EXAMPLES = 2_000  # The regression is solved over the examples, at a cost of their number cubed.
MOST_VALUES = 256
FEWEST_HOLDERS = 3
PENALTY = 0.5
BUCKETS = 2**21
COMMON = 0.05  # A value that this share of the known nodes have.
WORTH_FITTING = 1.0  # Common values that the average known node has without naming them.


@dataclass(frozen=True)
class TextRegression(TextSource):
    terms: WordColumns
    codes: Ints  # Of the fitted values.
    column_of: Ints  # (values + 1,): after the last column, if not fitted.
    shares: Floats  # (fitted values,)
    weights: Floats  # (terms, fitted values)
    keeps_prior = True

    @classmethod
    def applies(cls, context: Context) -> bool:
        return super().applies(context) and context.task.is_list and _has_implied_values(context)

    @classmethod
    def fitter(cls, context: Context) -> Callable[[Fold], Self]:
        return partial(cls._fit, _Examples(context))

    @classmethod
    def _fit(cls, examples: "_Examples", fold: Fold) -> Self:
        known = fold.known.take(examples.nodes)
        rows = np.flatnonzero(known.present())
        commonest = known.only(fold.is_wanted).commonest(MOST_VALUES)
        codes = commonest[known.frequencies()[commonest] >= FEWEST_HOLDERS]
        column_of = np.full(known.value_count + 1, len(codes))
        column_of[codes] = np.arange(len(codes))
        targets = known.matrix()[rows][:, codes].toarray()
        shares = targets.sum(axis=0) / np.float32(max(len(rows), 1))
        gram = examples.gram[np.ix_(rows, rows)] + PENALTY * np.eye(len(rows), dtype=np.float32)
        dual = linalg.cho_solve(linalg.cho_factor(gram, check_finite=False), targets - shares, check_finite=False)
        return cls(examples.terms, codes, column_of, shares, examples.vectors[rows].T @ dual)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {PROPOSED: best_columns(self.shares + self._lifts(block), self.codes, block.tables.width)}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        columns = self.column_of[candidates]
        is_fitted = columns < len(self.codes)
        lift = np.take_along_axis(np.pad(self._lifts(block), ((0, 0), (0, 1))), columns, 1)
        share = np.append(self.shares, 0)[columns]
        return {
            IS_FITTED: is_fitted.astype(np.float32),
            LIFT: 4 * lift,
            RELATIVE_LIFT: lift / np.sqrt(share * (1 - share) + 0.01),
            ODDS: is_fitted * _log_odds(share + lift),
            USUAL_ODDS: is_fitted * _log_odds(share),
        }

    def _lifts(self, block: Block) -> Floats:
        """Return (nodes, fitted values): how much likelier than usual each text makes each value."""
        return np.asarray(self.terms.weights(_hashed_terms(block.words)) @ self.weights)


def _log_odds(shares: Floats) -> Floats:
    shares = shares.clip(0, 1)
    return np.asarray(np.log((shares + 0.02) / (1.02 - shares)) / 2)


def _has_implied_values(context: Context) -> bool:
    """True of an indexer's terms, such as "Humans". Authors' keywords are too varied to repay the time."""
    known = context.task.known.without(~context.task.is_given)
    frequencies = known.frequencies()
    known_count = max(int(np.count_nonzero(known.present())), 1)
    _, named = context.corpus.count_mentions(known)
    is_common = frequencies >= max(COMMON * known_count, 2 * FEWEST_HOLDERS)
    return bool((frequencies - named)[is_common].sum() >= WORTH_FITTING * known_count)


class _Examples:
    """A sample of the known texts, as vectors of the terms that two or more of them have."""

    def __init__(self, context: Context) -> None:
        task = context.task
        self.nodes = context.sample(MOST_EXAMPLES, task.is_given)
        hashed = _hashed_terms(context.corpus.vocabulary.words(task.sharded.tokens(self.nodes)))
        every_bucket = _equally_weighed(np.arange(BUCKETS))
        holders = np.bincount(every_bucket.weights(hashed).indices, minlength=BUCKETS)
        self.terms = _equally_weighed(np.flatnonzero(holders > 1))
        self.vectors: sparse.csr_array[np.float32] = self.terms.weights(hashed)
        self.gram = (self.vectors @ self.vectors.T).toarray()


def _equally_weighed(buckets: Ints) -> WordColumns:
    of_bucket = np.full(BUCKETS, NO_WORD, np.int32)
    of_bucket[buckets] = np.arange(len(buckets))
    return WordColumns(of_bucket, np.ones(len(buckets), np.float32), len(buckets))


def _hashed_terms(words: Words) -> TokenRows:
    return TokenRows(*_hash_words_and_pairs(words))


@kernel
def _hash_words_and_pairs(words: Words) -> tuple[Ints, Ints]:
    indptr = np.zeros(len(words.indptr), np.int64)
    buckets = np.empty(2 * len(words.ids), np.int32)
    count = 0
    for text in range(len(indptr) - 1):
        follows_word = False
        for position in range(words.indptr[text], words.indptr[text + 1]):
            is_word = words.flags[words.ids[position]] & (PUNCTUATION | STOP) == 0
            if is_word:
                buckets[count] = bucket(words.hashes[words.ids[position]], BUCKETS)
                count += 1
            if is_word and follows_word:
                buckets[count] = bucket(extended(words.hashes[words.ids[position - 1]], words, position), BUCKETS)
                count += 1
            follows_word = is_word
        indptr[text + 1] = count
    return indptr, buckets[:count].copy()
