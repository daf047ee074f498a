"""Cutting texts into tokens, in compiled code.

A token is a word with its possessive and what joins it to the next, such as `Ann's` or `multi-`. Punctuation that ends
a phrase is a token too, so that "deep. Learning" is not "deep learning".
"""

import re
import sys
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiled import Ints, inlined, kernel
from ..graph.adjacency import entries_of
from .hashing import BASE, Hashes, bucket, letters_of

# Scripts without spaces have no word boundaries, so each of their characters counts as a word.
UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff"
_MARKS = "\u0300-\u036f\u0900-\u0963\u0966-\u0dff"  # Accents and Indic vowel signs belong to their word.
WORD = re.compile(rf"[{UNSPACED}]|(?:[^\W_{UNSPACED}]+|[{_MARKS}]+)+(?:[+#]+(?!\w))?")

_SEEN, _LETTER, _ALONE, _ALPHANUMERIC, _SUFFIX, _APOSTROPHE, _S, _JOINER, _PUNCTUATION = (1 << bit for bit in range(9))
_CLASSES = {
    _LETTER: rf"[^\W_{UNSPACED}]|[{_MARKS}]",
    _ALONE: f"[{UNSPACED}]",
    _ALPHANUMERIC: r"\w",
    _SUFFIX: "[+#]",  # As in C++.
    _APOSTROPHE: "['\u2019]",
    _S: "[sS]",
    _JOINER: "[-\u2010-\u2013/&'\u2019]",
    _PUNCTUATION: "[.,;:!?()\\[\\]\u2014\u3001\u3002\uff01\uff0c\uff1a\uff1b\uff1f\n]",
}
_classes = np.zeros(sys.maxunicode + 1, np.int16)  # Filled in as characters are met.
Letters = NDArray[np.uint32]


class Scanned(NamedTuple):
    indptr: Ints  # (texts + 1,)
    ids: Ints  # (tokens,): places among the distinct tokens.
    keys: Hashes  # (distinct,): a hash of each as it is written.
    spellings: str  # The distinct tokens, each ended by NUL. One text takes far less memory than a list of them.


def scan(texts: Sequence[str]) -> Scanned:
    starts, letters = letters_of([text + " " for text in texts])  # The space lets the scanner look one ahead.
    for letter in _unseen(letters, _classes).tolist():
        _classes[letter] = _SEEN | sum(bit for bit, pattern in _CLASSES.items() if re.match(pattern, chr(letter)))
    indptr, ids, keys, spelled = _scan(starts, letters, _classes)
    return Scanned(indptr, ids, keys, spelled.tobytes().decode("utf-32-le"))


def split_spellings(spellings: str) -> list[str]:
    return spellings.split("\0")[:-1]


def take_spellings(spellings: str, places: Ints) -> str:
    """Return some of them, without making a string of each."""
    _, letters = letters_of([spellings])
    _, entries = entries_of(np.append(0, np.flatnonzero(letters == 0) + 1), places)
    return letters[entries].tobytes().decode("utf-32-le")


@kernel
def _unseen(letters: Letters, classes: Ints) -> Ints:
    is_unseen = np.zeros(letters.max() + 1 if len(letters) else 0, np.bool_)
    for letter in letters:
        if not classes[letter]:
            is_unseen[letter] = True
    return np.flatnonzero(is_unseen)


@inlined
def _token_end(letters: Letters, classes: Ints, start: int) -> int:
    """Return where the token that starts here ends, or `start` if none does."""
    first = classes[letters[start]]
    end = start + 1
    if not first & (_LETTER | _ALONE):
        return end if first & _PUNCTUATION else start
    if first & _LETTER:
        while classes[letters[end]] & _LETTER:
            end += 1
        bare_end = end
        while classes[letters[end]] & _SUFFIX:
            end += 1
        if end > bare_end and classes[letters[end]] & _ALPHANUMERIC:
            end -= 1
    is_possessive = classes[letters[end]] & _APOSTROPHE and classes[letters[end + 1]] & _S
    if is_possessive and not classes[letters[end + 2]] & _ALPHANUMERIC:
        end += 2
    if classes[letters[end]] & _JOINER and classes[letters[end + 1]] & _ALPHANUMERIC:
        end += 1
    return end


@kernel
def _scan(starts: Ints, letters: Letters, classes: Ints) -> tuple[Ints, Ints, Hashes, Letters]:
    indptr = np.zeros(len(starts), np.int64)
    hashes = np.empty(len(letters), np.uint64)  # Only the start of these is touched, and so takes memory.
    places = np.empty(len(letters), np.int64)
    count = 0
    for text in range(len(starts) - 1):
        position = starts[text]
        while position < starts[text + 1]:
            end = _token_end(letters, classes, position)
            if end > position:
                run = np.uint64(0)
                for place in range(position, end):
                    run = run * np.uint64(BASE) + np.uint64(letters[place])
                hashes[count] = run
                places[count] = position
                count += 1
            position = max(end, position + 1)
        indptr[text + 1] = count
    ids, firsts = _number(hashes[:count])
    spelled = np.empty(2 * len(letters), np.uint32)
    size = 0
    for start in places[firsts]:
        for place in range(start, _token_end(letters, classes, start)):
            spelled[size] = letters[place]
            size += 1
        spelled[size] = 0
        size += 1
    return indptr, ids, hashes[firsts], spelled[:size].copy()


@kernel
def _number(hashes: Hashes) -> tuple[Ints, Ints]:
    """Number the distinct hashes by linear probing, and also return where each first stands."""
    ids = np.empty(len(hashes), np.int32)
    firsts = np.empty(len(hashes), np.int64)
    keys = np.empty(len(hashes), np.uint64)
    table = np.full(1024, -1, np.int32)
    count = 0
    for position in range(len(hashes)):
        if 4 * count > len(table):
            table = np.full(4 * len(table), -1, np.int32)
            for known in range(count):
                table[_slot(table, keys, keys[known])] = known
        slot = _slot(table, keys, hashes[position])
        if table[slot] < 0:
            table[slot] = count
            keys[count] = hashes[position]
            firsts[count] = position
            count += 1
        ids[position] = table[slot]
    return ids, firsts[:count]


@inlined
def _slot(table: Ints, keys: Hashes, key: np.uint64) -> int:
    slot = bucket(key, len(table))
    while table[slot] >= 0 and keys[table[slot]] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot
