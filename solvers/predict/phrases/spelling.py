"""From the ids of predicted phrases to values that people can read, and back."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ....core.compiled import Ints
from ....core.graph.labels import BLANK
from ....core.text.hashing import hash_each
from ....core.text.scanner import UNSPACED
from ....core.text.tokens import JOINED, Vocabulary, bare_word, joined_forms, tokenise
from .extraction import NEW, Lexicon, phrase_ids
from .reranking import codes_in

SURE_ACRONYM = 4  # Letters.
LONGEST_ACRONYM = 6
_SPACE_IN_UNSPACED = re.compile(f"(?<=[{UNSPACED}]) (?=[{UNSPACED}])")


def with_codes(ids: Ints, words: Ints, vocabulary: Vocabulary, lexicon: Lexicon) -> tuple[Ints, list[str]]:
    """Return (nodes, places) codes, and the new values for which those after the last known code stand."""
    codes = codes_in(ids, lexicon).astype(np.int32)
    is_new = (ids >= NEW) & (codes == BLANK)
    spellings, counts = np.unique(np.column_stack([ids[is_new], words[is_new]]), axis=0, return_counts=True)
    spellings = spellings[np.argsort(-counts, kind="stable")]
    phrases, commonest = np.unique(spellings[:, 0], return_index=True)
    codes[is_new] = len(lexicon.is_known) + np.searchsorted(phrases, ids[is_new])
    rows = spellings[commonest, 1:]
    by_spelling = _counts_by_spelling(vocabulary)
    return codes, [_spelled([word for word in row if word != BLANK], vocabulary, by_spelling) for row in rows.tolist()]


def ids_of(phrases: Sequence[str], language: str, lexicon: Lexicon) -> Ints:
    """Return the id that each phrase would have as a candidate."""
    hashes = hash_each(joined_forms(tokenise(phrases, language)))[0]
    long_forms = dict(zip(lexicon.counts.abbreviations.tolist(), lexicon.counts.long_forms.tolist(), strict=True))
    return phrase_ids(np.array([long_forms.get(each, each) for each in hashes.tolist()], np.uint64))


def _counts_by_spelling(vocabulary: Vocabulary) -> Counter[str]:
    counts: Counter[str] = Counter()
    for token, count in zip(vocabulary.spellings, vocabulary.counts.tolist(), strict=True):
        counts[bare_word(token)] += count
    return counts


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
