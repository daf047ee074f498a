"""What all the texts say about a phrase."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.compiled import Ints, inlined, kernel, prefetch
from ....core.text.hashing import Hashes, bucket, find_sorted, hash_each
from ....core.text.tokens import LINE_END, extended, joined_forms, tokenise
from ..scopes import Context
from .boundaries import (
    LONGEST,
    Grammar,
    Passages,
    can_bound_phrase,
    closes,
    opens,
    passages_of,
    phrase_limit,
)
from .ids import phrase_ids

MOST_BUCKETS = 2**22
MOST_TEXTS = 20_000  # Enough for counts that are used as logarithms and shares.
MOST_TIMES = 2**16 - 1  # A word that is commoner than this in those texts is counted only so far.
LOOK_AHEAD = 4  # Words, whose buckets load while those of this one are counted.
TEXTS, TIMES, OPENS, CLOSES, IN_TITLES, _LATEST_TEXT = COUNTED = range(6)


class PhraseCounts(NamedTuple):
    """Counts by a phrase's hash, in a table of fixed size. Two phrases seldom share a bucket."""

    counts: NDArray[np.uint16]  # (buckets, COUNTED)
    texts: Hashes  # Sorted: of each text that was counted.
    abbreviations: Hashes  # Sorted,
    long_forms: Hashes  # and what each stands for.

    def ids_of(self, phrases: Sequence[str], language: str) -> Ints:
        """Return the id that each phrase would have as a candidate."""
        hashes = hash_each(joined_forms(tokenise(phrases, language)))[0]
        places = find_sorted(self.abbreviations, hashes)
        hashes[places >= 0] = self.long_forms[places[places >= 0]]
        return phrase_ids(hashes)


def count_phrases(context: Context, grammar: Grammar) -> PhraseCounts:
    vocabulary = context.corpus.vocabulary
    texts = context.sample(MOST_TEXTS)
    words = passages_of(vocabulary.words(context.task.sharded.tokens(texts)), grammar)
    size = 2 ** int(np.clip(np.log2(4 * len(words.ids) + 1), 10, np.log2(MOST_BUCKETS)))
    counts = np.zeros((size, len(COUNTED)), np.uint16)
    hashes = np.sort(_count(words, counts))
    pairs = context.task.abbreviations
    short, long = (hash_each(joined_forms(tokenise(each, vocabulary.language)))[0] for each in (pairs, pairs.values()))
    order = np.lexsort((long, short))
    return PhraseCounts(counts, hashes, short[order], long[order])


@inlined
def _prefetch_buckets(words: Passages, start: int, end: int, counts: NDArray[np.uint16]) -> None:
    run = np.uint64(0)
    for last in range(start, min(start + LONGEST, end)):
        run = extended(run, words, last)
        prefetch(counts, bucket(run, len(counts)))


@inlined
def _hash_of_text(words: Passages, text: int) -> np.uint64:
    run = np.uint64(0)
    for position in range(words.indptr[text], words.indptr[text + 1]):
        run = extended(run, words, position)
    return run


@inlined
def was_counted(counts: PhraseCounts, words: Passages, text: int) -> bool:
    own = _hash_of_text(words, text)
    place = np.searchsorted(counts.texts, own)
    return bool(place < len(counts.texts) and counts.texts[place] == own)


@kernel
def _count(words: Passages, counts: NDArray[np.uint16]) -> Hashes:
    """Return the hash of each text."""
    hashes = np.zeros(len(words.indptr) - 1, np.uint64)
    for text in range(len(hashes)):
        hashes[text] = _hash_of_text(words, text)
        first, end = words.indptr[text], words.indptr[text + 1]
        in_title = True
        for start in range(first, end):
            _prefetch_buckets(words, start + LOOK_AHEAD, end, counts)
            in_title &= words.flags[start] & LINE_END == 0
            run = np.uint64(0)
            for last in range(start, phrase_limit(words, start, end)):
                run = extended(run, words, last)
                if can_bound_phrase(words, last):
                    place = bucket(run, len(counts))
                    counts[place, TEXTS] += counts[place, _LATEST_TEXT] != text + 1
                    counts[place, _LATEST_TEXT] = text + 1
                    if counts[place, TIMES] < MOST_TIMES:
                        counts[place, TIMES] += 1
                        counts[place, OPENS] += opens(words, start, first)
                        counts[place, CLOSES] += closes(words, last, end)
                        counts[place, IN_TITLES] += in_title
    return hashes
