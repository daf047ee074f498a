"""From the ids of predicted phrases to values that people can read."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.compiled import Ints
from ....core.graph.labels import BLANK
from ....core.text.hashing import find_sorted
from ....core.text.scanner import UNSPACED
from ....core.text.tokens import JOINED, Vocabulary, bare_word
from .ids import NEW, codes_among
from .usage import WordUsage

MOST_PHRASES = 2**18
SURE_ACRONYM = 4  # Letters.
LONGEST_ACRONYM = 6
_SPACE_IN_UNSPACED = re.compile(f"(?<=[{UNSPACED}]) (?=[{UNSPACED}])")


class Spellings(NamedTuple):
    """How a run spelt its new phrases, so that later nodes get them in the same form."""

    ids: Ints  # Sorted.
    texts: list[str]


NO_SPELLINGS = Spellings(np.zeros(0, np.int64), [])


def spellings_of(ids: Ints, new_values: Sequence[str]) -> Spellings:
    """Keep the commonest of what `with_codes` made of these ids."""
    phrases, counts = np.unique(ids[ids >= NEW], return_counts=True)
    kept = np.sort(np.argsort(-counts, kind="stable")[:MOST_PHRASES])
    return Spellings(phrases[kept], [new_values[place] for place in kept.tolist()])


def with_codes(
    ids: Ints, words: Ints, vocabulary: Vocabulary, usage: WordUsage, settled: Spellings, value_count: int
) -> tuple[Ints, list[str]]:
    """Return (nodes, places) codes, and the new values for which those from `value_count` on stand."""
    codes = codes_among(ids).astype(np.int32)
    is_new = ids >= NEW
    spellings, counts = np.unique(np.column_stack([ids[is_new], words[is_new]]), axis=0, return_counts=True)
    spellings = spellings[np.argsort(-counts, kind="stable")]
    phrases, commonest = np.unique(spellings[:, 0], return_index=True)
    codes[is_new] = value_count + np.searchsorted(phrases, ids[is_new])
    rows = spellings[commonest, 1:]
    bare = {bare_word(vocabulary.spellings[word]) for word in np.unique(rows[rows != BLANK]).tolist()}
    cases = [case for word in bare for case in (word, word.lower(), word.title())]
    by_spelling = Counter(dict(zip(cases, usage.counts_of(cases), strict=True)))
    return codes, [
        settled.texts[place]
        if place >= 0
        else _spelled([word for word in row if word != BLANK], vocabulary, by_spelling)
        for row, place in zip(rows.tolist(), find_sorted(settled.ids, phrases).tolist(), strict=True)
    ]


def _spelled(words: list[int], vocabulary: Vocabulary, counts: Counter[str]) -> str:
    *first, last = _usual_case([vocabulary.spellings[word] for word in words], counts)
    spaced = [token + " " * (not vocabulary.flags[word] & JOINED) for token, word in zip(first, words, strict=False)]
    return _SPACE_IN_UNSPACED.sub("", "".join(spaced) + bare_word(last))


def _usual_case(tokens: list[str], counts: Counter[str]) -> list[str]:
    """Drop the capitals that only a title or a sentence gave a phrase. With a name in it, it keeps them all."""

    def is_common_word(token: str) -> bool:
        return 3 * counts[bare_word(token).lower()] > counts[bare_word(token)]

    def without_shouting(token: str) -> str:
        word = bare_word(token)
        if not (word.isupper() and word.isalpha() and len(word) > 1):
            return token
        if len(word) <= SURE_ACRONYM and not is_in_capitals:
            return token
        if 3 * counts[word.title()] > counts[word] + 3 * counts[word.lower()]:
            return token.title()
        return token.lower() if is_common_word(token) or len(word) > LONGEST_ACRONYM else token

    is_in_capitals = len(tokens) > 1 and all(map(str.isupper, tokens))
    tokens = list(map(without_shouting, tokens))
    capitalised = [token for token in tokens if token.istitle() and bare_word(token).isalpha() and len(token) > 2]
    if all(map(is_common_word, capitalised)):
        return [token.lower() if token in capitalised else token for token in tokens]
    return tokens
