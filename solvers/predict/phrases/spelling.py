"""From the ids of predicted phrases to values that people can read, and back."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ....core.compiled import Ints
from ....core.graph.labels import BLANK
from ....core.text.tokens import ACRONYM, JOINED, UNSPACED, Tokens, bare_word, hash_each, joined_forms, tokenise
from .extraction import NEW, Lexicon, phrase_ids
from .reranking import codes_in
from .statistics import LONGEST

LONGEST_ACRONYM = 6
_SPACE_IN_UNSPACED = re.compile(f"(?<=[{UNSPACED}]) (?=[{UNSPACED}])")


def with_codes(ids: Ints, spans: Ints, tokens: Tokens, lexicon: Lexicon) -> tuple[Ints, list[str]]:
    """Return (nodes, places) codes, and the new values for which those after the last known code stand."""
    codes = codes_in(ids, lexicon).astype(np.int32)
    is_new = (ids >= NEW) & (codes == BLANK)
    starts, lengths = spans[is_new].T
    steps = np.arange(LONGEST)
    words = np.where(steps < lengths[:, None], tokens.words.ids.take(starts[:, None] + steps, mode="clip"), BLANK)
    spellings, counts = np.unique(np.column_stack([ids[is_new], words]), axis=0, return_counts=True)
    spellings = spellings[np.argsort(-counts, kind="stable")]
    phrases, commonest = np.unique(spellings[:, 0], return_index=True)
    codes[is_new] = len(lexicon.is_known) + np.searchsorted(phrases, ids[is_new])
    usual = _usual_case(tokens)
    return codes, [_spelled(row, tokens, usual) for row in spellings[commonest, 1:].tolist()]


def ids_of(phrases: Sequence[str], tokens: Tokens, lexicon: Lexicon) -> Ints:
    """Return the id that each phrase would have as a candidate."""
    hashes = hash_each(joined_forms(tokenise(phrases, tokens.language)))[0]
    long_forms = dict(zip(lexicon.counts.abbreviations.tolist(), lexicon.counts.long_forms.tolist(), strict=True))
    return phrase_ids(np.array([long_forms.get(each, each) for each in hashes.tolist()], np.uint64))


def _usual_case(tokens: Tokens) -> list[str]:
    """Return each word without the capital that only a title or a sentence gave it. Names keep theirs."""
    bare = list(map(bare_word, tokens.vocabulary))
    counts: Counter[str] = Counter()
    for word, count in zip(bare, np.bincount(tokens.words.ids).tolist(), strict=True):
        counts[word] += count

    def is_common_word(word: str, flags: int) -> bool:
        if word.isupper() and word.isalpha() and len(word) > LONGEST_ACRONYM:  # From a title in capitals.
            return True
        return 3 * counts[word.lower()] > counts[word] and not flags & ACRONYM

    flags = tokens.words.flags.tolist()
    return [
        token.lower() if is_common_word(word, flag) else token
        for token, word, flag in zip(tokens.vocabulary, bare, flags, strict=True)
    ]


def _spelled(row: list[int], tokens: Tokens, usual: list[str]) -> str:
    *first, last = (word for word in row if word != BLANK)
    spaced = [usual[word] + " " * (not tokens.words.flags[word] & JOINED) for word in first]
    return _SPACE_IN_UNSPACED.sub("", "".join(spaced) + bare_word(usual[last]))
