"""How the texts that a model has seen write their words, which tells a name from a word that starts a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.compiled import Ints
from ....core.text.hashing import Hashes, find_sorted, hash_each
from ....core.text.tokens import CAPITAL, CAPITALS, LOWER, Vocabulary, bare_word

MOST_SPELLINGS = 2**19


class WordUsage(NamedTuple):
    in_small_letters: Hashes  # Sorted: the forms that have been written so.
    spellings: Hashes  # Sorted: of bare words,
    counts: Ints  # and how often each was met.

    def counts_of(self, words: Sequence[str]) -> list[int]:
        places = find_sorted(self.spellings, hash_each(words)[0])
        counts = np.zeros(len(words), np.int64)
        counts[places >= 0] = self.counts[places[places >= 0]]
        return counts.tolist()


def usage_of(vocabulary: Vocabulary, counts: Ints) -> WordUsage:
    """`counts` says how often a sample of the texts has each word."""
    words = np.argsort(-counts, kind="stable")[: min(int(np.count_nonzero(counts)), MOST_SPELLINGS)]
    is_small = vocabulary.flags[words] & (LOWER | CAPITAL | CAPITALS) == LOWER
    bare = [bare_word(vocabulary.spellings[word]) for word in words.tolist()]
    spellings, places = np.unique(hash_each(bare)[0], return_inverse=True)
    totals = np.bincount(places, counts[words]).astype(np.int64)
    return WordUsage(np.unique(vocabulary.hashes[words[is_small]]), spellings, totals)
