"""The second stage for keyword lists with text: the best known values and new phrases, on one scale.

Each group has a logistic regression of its own. Both give the chance of being one of the node's keywords, so
their outputs can be compared.
"""

from typing import NamedTuple

import numpy as np

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.labels import BLANK
from ....core.text.tokens import Words
from ...mentions import Spans
from ...task import Task
from ..candidates import Candidates
from ..evidence.text_source import corpus_of
from ..regression import Examples, Prior, fit, probabilities
from ..scopes import Context, Fold
from .extraction import FEATURE_COUNT, NEW, PRIORS, Lexicon, extract_phrases, phrase_ids
from .statistics import WordGroups, count_phrases, word_rates

KNOWN_PLACES = 16  # How many of each group are ranked again, at the least.
NEW_PLACES = 24
DEVIATION = 0.22  # Of each weight, around its prior.
NEW_TRUST = 0.5  # The share of PRIORS that new phrases start with: the best by those weights fall short of them.
NEW_INTERCEPT = -4.6
ONE_WORD = list(PRIORS).index("one word")


class Shortlist(NamedTuple):
    ids: Ints  # (nodes, known + new places), padded with BLANK.
    spans: Ints  # (nodes, known + new places, 2)
    known_features: Floats  # (features, nodes, known places)
    new_features: Floats  # (features, nodes, new places)

    def offered(self) -> tuple[Mask, Mask]:
        known, new = np.split(self.ids != BLANK, [self.known_features.shape[2]], axis=1)
        return known, new


class Reranker(NamedTuple):
    known_weights: Floats
    new_weights: Floats

    def chances(self, shortlist: Shortlist) -> Floats:
        """Return a probability for each of the shortlist's ids."""
        known, new = shortlist.offered()
        return np.hstack(
            [
                probabilities(self.known_weights, shortlist.known_features, known, False),
                probabilities(self.new_weights, shortlist.new_features, new, False),
            ]
        )


def has_second_stage(task: Task) -> bool:
    return task.is_list and task.corpus is not None


def prepare_lexicons(context: Context) -> None:
    """Work out what the lexicons of all folds share."""
    if has_second_stage(context.task):
        context.once(count_phrases)
        context.once(WordGroups)


def lexicon_of(fold: Fold) -> Lexicon | None:
    if not has_second_stage(fold.context.task):
        return None
    corpus = corpus_of(fold.context)
    return Lexicon(
        names=corpus.name_index,
        is_known=fold.frequencies > 0,
        counts=fold.context.once(count_phrases),
        rates=word_rates(fold),
        priors=np.array(list(PRIORS.values()), np.float32),
    )


def shortlist_of(
    task: Task, lexicon: Lexicon, words: Words, spans: Spans, candidates: Candidates, chances: Floats
) -> Shortlist:
    """Keep the candidates with the best (nodes, candidates) `chances` under the blend, and add new phrases."""
    order = np.argsort(-chances, axis=1, kind="stable")[:, : max(KNOWN_PLACES, 2 * task.top)]
    new_places = max(NEW_PLACES, 2 * task.top) * task.new_values
    phrases = extract_phrases(lexicon, words, spans, np.take_along_axis(candidates.codes, order, 1), new_places)
    known, new = np.split(phrases.features.transpose(2, 0, 1), [order.shape[1]], axis=2)
    best = np.take_along_axis(chances, order, 1)
    log_odds = np.log(best + 1e-6) - np.log(1 - best + 1e-6)
    blended = np.take_along_axis(candidates.features, order[None], 2)
    return Shortlist(
        phrases.ids,
        phrases.spans,
        np.concatenate([log_odds[None], blended, known], dtype=np.float32),
        np.concatenate([new, new * new[ONE_WORD]]),  # Single words follow rules of their own.
    )


def codes_in(ids: Ints, lexicon: Lexicon) -> Ints:
    """Return the code of each id. A phrase has one only if it is the value of a node that was held out."""
    named = phrase_ids(lexicon.names.hashes)  # As sorted as the hashes are.
    places = np.minimum(np.searchsorted(named, ids), len(named) - 1)
    return np.where(ids < NEW, ids, np.where(named[places] == ids, lexicon.names.codes[places], BLANK))


def fit_reranker(shortlist: Shortlist, right: Mask, rows: Mask, start: Reranker | None = None) -> Reranker:
    """Fit on the chosen `rows`. Without any, the blend's chances stand, and new phrases go by their priors."""
    known_mean = np.zeros(len(shortlist.known_features))
    known_mean[0] = 1
    new_mean = np.append(NEW_TRUST * np.array(list(PRIORS.values())), np.zeros(FEATURE_COUNT))
    new_mean[0] = NEW_INTERCEPT
    groups = zip(
        (shortlist.known_features, shortlist.new_features),
        shortlist.offered(),
        np.split(right, [shortlist.known_features.shape[2]], axis=1),
        strict=True,
    )
    means = known_mean, new_mean
    return Reranker(
        *(
            fit(Examples(*group).take(rows), Prior(mean, DEVIATION**2 * np.eye(len(mean))), False, first)
            for group, mean, first in zip(groups, means, start or means, strict=True)
        )
    )
