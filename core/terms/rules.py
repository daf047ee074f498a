"""Applying the user's terminology to the known values: which are one, how each is written, and which are allowed."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..compiled import Ints, Mask
from ..graph.labels import Labels
from ..graph.values import Encoded, merge_codes
from ..text.forms import fold_spelling
from ..text.keywords import Names, keyword_key, uses_case
from ..text.stop_words import STOP_WORDS
from .labels import Term, choose_language, terms_in
from .matching import Key, Matcher
from .terminology import Terminology


class ValueRules(NamedTuple):
    """Each mask has an entry for each value."""

    is_allowed: Mask  # It may be predicted.
    is_term: Mask  # The thesaurus or the vocabulary has it, so a text may name it although no node has it.
    is_closed: bool  # Nothing but terms is allowed.
    broader: Labels  # A row a value.

    def count_outside(self, known: Labels) -> int:
        """Return how many of the known values a closed vocabulary lacks."""
        return int(np.count_nonzero(~self.is_term & (known.frequencies() > 0))) if self.is_closed else 0


class _Terms:
    """The terms of the thesaurus and the vocabulary. A synonym is replaced first, and then looked up."""

    def __init__(self, terminology: Terminology, vocabulary: dict[str, Term], key: Key) -> None:
        self._synonyms = Matcher(key)
        self._vocabulary = Matcher(key)
        self._synonyms.add_rank(terminology.synonyms.items())
        self._synonyms.add_rank((term, term) for term in terminology.synonyms.values())
        self._vocabulary.add_rank((name, name) for name in vocabulary)
        self.names = self._vocabulary.add_rank(
            (label, name) for name, term in vocabulary.items() for label in term.labels if label != name
        )
        self._vocabulary.add_spellings(
            (label, name) for name, term in vocabulary.items() for label in term.translations
        )
        self.names += [(name, name) for name in vocabulary]
        synonyms = (*terminology.synonyms, *terminology.synonyms.values())
        self.names += [(label, term) for label in synonyms if (term := self.find(label))]

    def find(self, text: str) -> str | None:
        preferred = self._synonyms.find(text)
        return (preferred and self._vocabulary.find(preferred)) or self._vocabulary.find(text) or preferred


def apply_terminology(
    encoded: Encoded, groups: Ints, names: Names, terminology: Terminology, language: str | None, any_form: bool
) -> tuple[Encoded, Names, ValueRules]:
    """`groups` numbers the values that are already one, and the codes of `names` are those numbers.

    `language` is the code of the texts'. With `any_form`, a label stands for all forms of its keyword.
    """
    spellings = list(map(str, encoded.values))
    key: Key = partial(keyword_key, cased=uses_case(spellings)) if any_form else fold_spelling
    vocabulary = {}
    if concepts := terminology.concepts:
        vocabulary = terms_in(concepts, choose_language(concepts, language, spellings))
    terms = _Terms(terminology, vocabulary, key)

    # What each spelling and each name stands for: a term, or else the number of its group.
    term_of_group: dict[int, str] = {}
    commonest_first = np.argsort(-encoded.labels.frequencies(), kind="stable").tolist()
    spelled = list(zip(spellings, groups.tolist(), strict=True))
    named = list(zip(names.texts, names.codes.tolist(), strict=True))
    found = {text: terms.find(text) for text in {*spellings, *names.texts}}
    for text, group in [*(spelled[code] for code in commonest_first), *named]:
        if term := found[text]:
            term_of_group.setdefault(group, term)
    keys, name_keys = (
        [found[text] or term_of_group.get(group, group) for text, group in each] for each in (spelled, named)
    )

    # An excluded value that no node has gets a code too, lest it be offered as a new phrase.
    excluded = [(label, terms.find(label) or label) for label in terminology.excluded]
    listed = _with_abbreviations([*terms.names, *excluded], terms, excluded, names.abbreviations, key)
    added = list(dict.fromkeys(term for _, term in listed))
    merged, code_of = _merged(encoded, keys, added)
    pairs = dict.fromkeys([*zip(names.texts, name_keys, strict=True), *_fit_for_texts(listed)])
    codes = np.array([code_of[term] for _, term in pairs], np.int32)
    all_names = Names([text for text, _ in pairs], codes, names.abbreviations)

    def marked(chosen: Any) -> Mask:
        mask = np.zeros(len(merged.values), bool)
        mask[[code_of[each] for each in chosen]] = True
        return mask

    exclusions = Matcher(key)
    exclusions.add_rank((label, "excluded") for label in terminology.excluded)
    every_form = (*zip(spellings, keys, strict=True), *zip(names.texts, name_keys, strict=True)) if excluded else ()
    is_excluded = marked([term for _, term in excluded] + [term for text, term in every_form if exclusions.find(text)])
    is_term = marked(vocabulary or {term for _, term in terms.names})
    is_allowed = ~is_excluded & (is_term | (not vocabulary))
    broader = _broader(vocabulary, code_of, len(merged.values))
    return merged, all_names, ValueRules(is_allowed, is_term, bool(vocabulary), broader)


def _with_abbreviations(
    listed: list[tuple[str, str]], terms: _Terms, excluded: list[tuple[str, str]], defined: dict[str, str], key: Key
) -> list[tuple[str, str]]:
    """Where the texts define an abbreviation and one half is a term, the other half names it too."""
    exclusions = Matcher(key)
    exclusions.add_rank(excluded)
    for halves in defined.items():
        short, long = (terms.find(half) or exclusions.find(half) for half in halves)
        if short != long and not (short and long):
            listed += [(half, short or long or "") for half in halves]
    return listed


def _fit_for_texts(listed: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """A thesaurus in small letters has "it" for IT, which must not match the pronoun."""
    function_words = STOP_WORDS["english"]
    return [
        (label.upper() if label.lower() in function_words else label, term)
        for label, term in listed
        if len(label) > 1 or not label.isascii()
    ]


def _merged(encoded: Encoded, keys: Sequence[object], terms: list[str]) -> tuple[Encoded, dict[object, int]]:
    """Join the values that have one key, add the terms, and return the code of each key."""
    extended = encoded._replace(labels=encoded.labels.with_more_values(len(terms)), values=[*encoded.values, *terms])
    merged, codes = merge_codes(extended, [*keys, *terms])
    code_of = dict(zip([*keys, *terms], codes.tolist(), strict=True))
    for term in terms:
        if str(merged.values[code_of[term]]) != term:  # The number 7 stays a number.
            merged.values[code_of[term]] = term
    return merged._replace(merged_spellings=encoded.merged_spellings + len(keys) - len(set(keys))), code_of


def _broader(vocabulary: dict[str, Term], code_of: dict[object, int], value_count: int) -> Labels:
    """Return each value's broader terms at any distance. Squaring doubles the distance, and a circle does no harm."""
    pairs = [(code_of[name], code_of[other]) for name, term in vocabulary.items() for other in term.broader]
    narrow, broad = np.array(pairs, np.int32).reshape(-1, 2).T
    above = sparse.csr_array((np.ones(len(pairs), bool), (narrow, broad)), shape=(value_count, value_count))
    while (further := above + above @ above).nnz > above.nnz:
        above = further
    return Labels(above.indptr.astype(np.int64), above.indices.astype(np.int32), value_count)
