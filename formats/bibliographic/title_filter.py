"""Which references hold some paper's title. Most do not, and a compiled pass tells that far sooner than Python."""

import sys
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from ...core.compiled import Ints, Mask, kernel
from ...core.text.hashing import Hashes, bucket, hash_each, letters_of
from .citations import segments, without_markup

LONGEST_TITLE = 30  # In segments.
_UNSEEN, _LETTER, _BOUNDARY = range(3)
_LINE_END = ord("\n")


class TitleFilter:
    def __init__(self, title_keys: Collection[bytes]) -> None:
        self.titles = np.sort(hash_each([key.decode() for key in title_keys])[0])
        self.bloom = _bloom(self.titles, 2 ** (32 * len(title_keys) + 1).bit_length())
        # What each character is, and the hash and the shift of the letters that it folds to.
        self.kinds = np.zeros(sys.maxunicode + 1, np.int8)
        self.hashes = np.zeros(sys.maxunicode + 1, np.uint64)
        self.shifts = np.zeros(sys.maxunicode + 1, np.uint64)

    def passes(self, references: str) -> list[bool]:
        """Return for each line whether a stretch between two of its punctuation marks is a title."""
        _, letters = letters_of([without_markup(references) + "\n"])
        for letter in np.unique(letters[self.kinds[letters] == _UNSEEN]).tolist():
            parts = segments(chr(letter))
            self.kinds[letter] = _BOUNDARY if len(parts) > 1 or letter == _LINE_END else _LETTER
            folded = "" if letter == _LINE_END else b"".join(parts).decode()
            [self.hashes[letter]], [self.shifts[letter]] = hash_each([folded])
        return list(_scan(letters, self.kinds, self.hashes, self.shifts, self.bloom, self.titles).tolist())


@kernel
def _bloom(titles: Hashes, size: int) -> Mask:
    bloom = np.zeros(size, np.bool_)
    for title in titles:
        bloom[bucket(title, size)] = True
    return bloom


@kernel
def _scan(
    letters: NDArray[np.uint32], kinds: Ints, hashes: Hashes, shifts: Hashes, bloom: Mask, titles: Hashes
) -> Mask:
    found = np.zeros(np.count_nonzero(letters == _LINE_END), np.bool_)
    runs = np.zeros(LONGEST_TITLE, np.uint64)  # The hash from each of the latest boundaries up to here.
    line = count = 0
    segment = np.uint64(0)
    shift = np.uint64(1)
    for letter in letters:
        segment = segment * shifts[letter] + hashes[letter]
        shift *= shifts[letter]
        if kinds[letter] == _BOUNDARY:
            runs[count % LONGEST_TITLE] = 0
            count += 1
            for run in range(min(count, LONGEST_TITLE)):
                runs[run] = runs[run] * shift + segment
                if bloom[bucket(runs[run], len(bloom))]:
                    found[line] |= titles[min(np.searchsorted(titles, runs[run]), len(titles) - 1)] == runs[run]
            segment = np.uint64(0)
            shift = np.uint64(1)
        if letter == _LINE_END:
            line += 1
            count = 0
    return found
