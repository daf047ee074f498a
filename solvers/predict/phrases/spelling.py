"""From the ids of predicted phrases to values that people can read, and back."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ....core.compiled import Ints
from ....core.graph.labels import BLANK
from ....core.text.hashing import hash_each
from ....core.text.scanner import UNSPACED
from ....core.text.tokens import ACRONYM, JOINED, Vocabulary, Words, bare_word, joined_forms, tokenise
from .extraction import NEW, Lexicon, phrase_ids
from .reranking import codes_in
from .statistics import LONGEST

LONGEST_ACRONYM = 6
_SPACE_IN_UNSPACED = re.compile(f"(?<=[{UNSPACED}]) (?=[{UNSPACED}])")


def words_at(spans: Ints, words: Words) -> Ints:
    """Return the (nodes, places, LONGEST) words of phrases, padded with BLANK, from where they stand."""
    steps = np.arange(LONGEST)
    found = np.append(words.ids, np.int32(BLANK)).take(spans[:, :, :1] + steps, mode="clip")
    return np.where(steps < spans[:, :, 1:], found, np.int32(BLANK))


def with_codes(ids: Ints, words: Ints, vocabulary: Vocabulary, lexicon: Lexicon) -> tuple[Ints, list[str]]:
    """Return (nodes, places) codes, and the new values for which those after the last known code stand."""
    codes = codes_in(ids, lexicon).astype(np.int32)
    is_new = (ids >= NEW) & (codes == BLANK)
    spellings, counts = np.unique(np.column_stack([ids[is_new], words[is_new]]), axis=0, return_counts=True)
    spellings = spellings[np.argsort(-counts, kind="stable")]
    phrases, commonest = np.unique(spellings[:, 0], return_index=True)
    codes[is_new] = len(lexicon.is_known) + np.searchsorted(phrases, ids[is_new])
    rows = spellings[commonest, 1:]
    usual = _usual_case(vocabulary, np.unique(rows[rows != BLANK]).tolist())
    return codes, [_spelled(row, vocabulary, usual) for row in rows.tolist()]


def ids_of(phrases: Sequence[str], language: str, lexicon: Lexicon) -> Ints:
    """Return the id that each phrase would have as a candidate."""
    hashes = hash_each(joined_forms(tokenise(phrases, language)))[0]
    long_forms = dict(zip(lexicon.counts.abbreviations.tolist(), lexicon.counts.long_forms.tolist(), strict=True))
    return phrase_ids(np.array([long_forms.get(each, each) for each in hashes.tolist()], np.uint64))


def _usual_case(vocabulary: Vocabulary, wanted: list[int]) -> dict[int, str]:
    """Return these words without the capital that only a title or a sentence gave them. Names keep theirs."""
    counts: Counter[str] = Counter()
    for token, count in zip(vocabulary.spellings, vocabulary.counts.tolist(), strict=True):
        counts[bare_word(token)] += count

    def is_common_word(word: str, flags: int) -> bool:
        if word.isupper() and word.isalpha() and len(word) > LONGEST_ACRONYM:  # From a title in capitals.
            return True
        return 3 * counts[word.lower()] > counts[word] and not flags & ACRONYM

    tokens = {word: vocabulary.spellings[word] for word in wanted}
    return {
        word: token.lower() if is_common_word(bare_word(token), vocabulary.flags[word]) else token
        for word, token in tokens.items()
    }


def _spelled(row: list[int], vocabulary: Vocabulary, usual: dict[int, str]) -> str:
    *first, last = (word for word in row if word != BLANK)
    spaced = [usual[word] + " " * (not vocabulary.flags[word] & JOINED) for word in first]
    return _SPACE_IN_UNSPACED.sub("", "".join(spaced) + bare_word(usual[last]))
