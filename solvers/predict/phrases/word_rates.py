"""What the known keywords say about a word: how much likelier it is in one than in a text."""

from typing import NamedTuple

import numpy as np

from ....core.compiled import Floats, Ints
from ....core.graph.adjacency import row_of_each
from ....core.text.hashing import Hashes, find_sorted, hash_each
from ....core.text.tokens import Vocabulary
from ...text.wording import count_tokens
from ..scopes import Context

MOST_TEXTS = 200_000
MOST_FORMS = 2**18  # The commonest in the texts, besides those in the values' names.
ENDING = 3  # Letters that tell a noun from "-ing" or "-ed".
ANYWHERE, FIRST, LAST, ALONE = PLACES = range(4)


class WordRates(NamedTuple):
    """Logarithms, for the words of one vocabulary."""

    by_word: Floats  # (vocabulary, PLACES)
    by_ending: Floats  # (vocabulary, PLACES): the same for all words that end alike.


class WordKeys(NamedTuple):
    """The hashes of some words' common forms, and of their endings."""

    forms: Hashes
    endings: Hashes


def keys_of(vocabulary: Vocabulary) -> WordKeys:
    return WordKeys(vocabulary.hashes, hash_each([form[-ENDING:] for form in vocabulary.forms])[0])


class FormRates(NamedTuple):
    """The rates as a model keeps them. The last row of each table is for what it has not seen."""

    keys: WordKeys  # Each sorted.
    by_form: Floats  # (forms + 1, PLACES)
    by_ending: Floats  # (endings + 1, PLACES)

    def of(self, words: WordKeys) -> WordRates:
        forms, endings = (find_sorted(*pair) for pair in zip(self.keys, words, strict=True))
        by_ending = self.by_ending[endings]
        return WordRates(np.where(forms[:, None] < 0, by_ending, self.by_form[forms]), by_ending)


class FormCounts:
    """How often the known texts have each form and each ending. All folds share this."""

    def __init__(self, context: Context, of_texts: WordKeys) -> None:
        self.values = context.value_tokens.words
        of_values = keys_of(context.value_tokens.vocabulary)
        counts = count_tokens(context.corpus, context.sample(MOST_TEXTS, context.task.known.present()))
        is_seen = counts > 0
        counts = np.append(np.zeros(len(of_values.forms)), counts[is_seen])
        forms, first, form_of = np.unique(
            np.append(of_values.forms, of_texts.forms[is_seen]), return_index=True, return_inverse=True
        )
        endings, ending_of = np.unique(np.append(of_values.endings, of_texts.endings[is_seen]), return_inverse=True)
        by_form = np.bincount(form_of, counts)
        is_kept = first < len(of_values.forms)
        is_kept[np.argsort(-by_form, kind="stable")[:MOST_FORMS]] = True
        self.keys = WordKeys(forms[is_kept], endings)
        self.by_form = by_form[is_kept]
        self.by_ending = np.bincount(ending_of, counts)
        self.ending_of_form = ending_of[first[is_kept]]
        self.form_of_token = np.searchsorted(self.keys.forms, of_values.forms)[self.values.ids]

    def rates(self, frequencies: Ints) -> FormRates:
        """Each word's rate is pulled towards that of its ending, and that towards the rate of all words."""
        indptr, ids, *_ = self.values
        values = row_of_each(indptr)
        is_first = np.arange(len(ids)) == indptr[values]
        is_last = np.arange(len(ids)) == indptr[values + 1] - 1
        weights = np.sqrt(frequencies[values])  # A few very common keywords should not speak for their endings.
        by_form, by_ending = (np.zeros((len(keys) + 1, len(PLACES)), np.float32) for keys in self.keys)
        for place, chosen in zip(PLACES, (True, is_first, is_last, is_first & is_last), strict=True):
            hits = np.bincount(self.form_of_token, weights * chosen, len(self.by_form))
            overall = (hits.sum() + 1) / (self.by_ending.sum() + 1)
            ending_hits = np.bincount(self.ending_of_form, hits, len(self.by_ending))
            ending_rate = _pulled(ending_hits, self.by_ending, overall, strength=2)
            form_rate = _pulled(hits, self.by_form, ending_rate[self.ending_of_form], strength=0.5)
            by_ending[:-1, place] = np.log(ending_rate / overall)
            by_form[:-1, place] = np.log(form_rate / overall)
        return FormRates(self.keys, by_form, by_ending)


def _pulled(hits: Floats | Ints, trials: Floats | Ints, prior: Floats | float, strength: float) -> Floats:
    """Return rates with a prior that is worth `strength` hits."""
    return np.asarray((hits + strength) / (trials + strength / prior))
