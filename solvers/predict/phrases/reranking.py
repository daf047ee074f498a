"""The second stage for keyword lists with text: the best known values and new phrases, on one scale.

Each group has a logistic regression of its own. Both give the chance of being one of the node's keywords, so
their outputs can be compared.
"""

from typing import NamedTuple

import numpy as np

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.labels import BLANK
from ....core.text.tokens import Words
from ...task import Task
from ...text.mentions import Spans
from ..calibration import AS_THEY_ARE, calibrated, fit_calibration
from ..candidates import Candidates
from ..regression import Examples, Prior, fit_with_offset, probabilities
from .boundaries import LONGEST
from .extraction import Lexicon, extract_phrases
from .priors import FEATURE_COUNT, IN_THE_TEXT, OF_KNOWN_VALUES, OF_PHRASES, OF_SINGLE_WORDS, ONE_WORD

PLACES = 24  # How many of each group are ranked again, at the least.
DEVIATION = 0.22  # Of each weight, around its prior,
INTERCEPT_DEVIATION = 0.5  # and of how likely a new phrase is at all.
WITHOUT_WORD_RATES = 1.2  # The log odds that a phrase usually gets from its words' use in known keywords.
LIKELY = -2  # Log odds, above which more evidence counts for less.


class Shortlist(NamedTuple):
    ids: Ints  # (nodes, known + new places), padded with BLANK.
    words: Ints  # (nodes, known + new places, LONGEST): how the text writes each, padded with BLANK.
    known_features: Floats  # (features, nodes, known places)
    new_features: Floats  # (features, nodes, new places)

    def offered(self) -> tuple[Mask, Mask]:
        known, new = np.split(self.ids != BLANK, [self.known_features.shape[2]], axis=1)
        return known, new


class Reranker(NamedTuple):
    known_weights: Floats
    new_weights: Floats
    calibration: Floats = AS_THEY_ARE

    def chances(self, shortlist: Shortlist) -> Floats:
        """Return a probability for each of the shortlist's ids."""
        return calibrated(self.calibration, self.raw_chances(shortlist), shortlist.ids != BLANK)

    def raw_chances(self, shortlist: Shortlist) -> Floats:
        known, new = shortlist.offered()
        return np.hstack(
            [
                probabilities(self.known_weights, shortlist.known_features, known, False),
                probabilities(self.new_weights, shortlist.new_features, new, False),
            ]
        )


class Places(NamedTuple):
    """How many known values and how many new phrases are ranked again."""

    known: int
    new: int

    @classmethod
    def of(cls, task: Task) -> "Places":
        places = max(PLACES, 2 * task.top)
        return cls(places, places * task.new_values)


def shortlist_of(
    places: Places, lexicon: Lexicon, words: Words, spans: Spans, candidates: Candidates, chances: Floats
) -> Shortlist:
    """Keep the candidates with the best (nodes, candidates) `chances` under the blend, and add new phrases."""
    order = np.argsort(-chances, axis=1, kind="stable")[:, : places.known]
    phrases = extract_phrases(lexicon, words, spans, np.take_along_axis(candidates.codes, order, 1), places.new)
    known, new = np.split(phrases.features.transpose(2, 0, 1), [order.shape[1]], axis=2)
    best = np.take_along_axis(chances, order, 1)
    log_odds = np.log(best + 1e-6) - np.log(1 - best + 1e-6)
    blended = np.take_along_axis(candidates.features, order[None], 2)
    return Shortlist(
        phrases.ids,
        _words_at(phrases.spans, words),
        np.concatenate(
            [[log_odds, np.maximum(log_odds - LIKELY, 0), log_odds * known[IN_THE_TEXT]], blended, known],
            dtype=np.float32,
        ),
        np.concatenate([new, new * new[ONE_WORD]]),  # Single words follow rules of their own.
    )


def _words_at(spans: Ints, words: Words) -> Ints:
    steps = np.arange(LONGEST)
    found = np.append(words.ids, np.int32(BLANK)).take(spans[:, :, :1] + steps, mode="clip")
    return np.where(steps < spans[:, :, 1:], found, np.int32(BLANK))


def fit_reranker(
    shortlist: Shortlist, right: Mask, is_given: Mask, rows: Mask, start: Reranker | None = None
) -> Reranker:
    """Fit on the chosen `rows`. Without any, the priors stand.

    A reviewer may be lenient, or only ever reject. So the rows that are not given teach what makes one candidate
    better than another, and not how likely it is.
    """
    known_mean = np.zeros(len(shortlist.known_features))
    known_mean[0] = 1
    known_mean[-FEATURE_COUNT:] = OF_KNOWN_VALUES
    known_prior = Prior(known_mean, DEVIATION**2 * np.eye(len(known_mean)))
    deviations = np.append(INTERCEPT_DEVIATION, np.full(2 * FEATURE_COUNT - 1, DEVIATION))
    new_prior = Prior(np.append(OF_PHRASES, OF_SINGLE_WORDS).astype(float), np.diag(deviations**2))
    new_prior.mean[0] += WITHOUT_WORD_RATES * (not is_given.any())

    known_offered, new_offered = shortlist.offered()
    known_right, new_right = np.split(right, [shortlist.known_features.shape[2]], axis=1)
    known = Examples(shortlist.known_features, known_offered, known_right).take(rows)
    new = Examples(shortlist.new_features, new_offered, new_right).take(rows)
    reranker = Reranker(
        fit_with_offset(known, ~is_given[rows], known_prior, start.known_weights if start else known_prior.mean),
        fit_with_offset(new, ~is_given[rows], new_prior, start.new_weights if start else new_prior.mean),
    )
    rows = rows & is_given
    calibration = fit_calibration(reranker.raw_chances(shortlist)[rows], shortlist.ids[rows] != BLANK, right[rows])
    return reranker._replace(calibration=calibration)
