"""Finding where texts name values: as whole words, in any of their written forms."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.compiled import Ints, inlined, kernel
from ...core.text.hashing import BASE, Hashes, bucket, hash_each, letters_of
from ...core.text.keywords import Names, uses_case
from ...core.text.tokens import (
    ACRONYM,
    CAPITAL,
    CAPITALS,
    LINE_END,
    LOWER,
    PLURAL,
    STOP,
    Words,
    bare_word,
    extended,
    joined_forms,
    tokenise,
)

LEADING_BITS = 18
_BEGINNING, _WHOLE = 1, 2


class NameIndex(NamedTuple):
    """The names of the values, sorted by the hash of their words."""

    hashes: Hashes  # (names,), as are the next two.
    codes: Ints
    flags: Ints  # Those of its word, for a name of one word.
    starts: Ints  # Where the hashes with each value of the leading bits begin.
    bloom_filter: NDArray[np.uint8]  # Two bits a cell, for the hashes of all names and their beginnings.


class Spans(NamedTuple):
    """The mentions, in the order of the texts."""

    indptr: Ints  # (texts + 1,)
    codes: Ints  # (mentions,), as are the rest.
    starts: Ints  # Counted from the first token of the text.
    lengths: Ints
    in_title: Ints  # Whether it stands in the first line.


def index_names(names: Names, language: str) -> NameIndex:
    tokens = tokenise(names.texts, language)
    forms = joined_forms(tokens)
    indptr, ids, word_flags, *_ = tokens.words
    flags = np.zeros(len(forms), np.int16)
    is_word = np.diff(indptr) == 1
    flags[is_word] = word_flags[ids[indptr[:-1][is_word]]] & (PLURAL | ACRONYM * uses_case(names.texts))
    hashes = hash_each(forms)[0]
    order = np.lexsort((flags, names.codes, hashes))
    starts = np.searchsorted(_leading(hashes[order]), np.arange(2**LEADING_BITS, dtype=np.uint64)).astype(np.int32)
    return NameIndex(hashes[order], names.codes[order], flags[order], starts, _bloom_filter(*letters_of(forms)))


def _leading(hashes: Hashes) -> Hashes:
    return hashes >> np.uint64(64 - LEADING_BITS)


@inlined
def _marks(names: NameIndex, run: np.uint64) -> int:
    cell = bucket(run, 4 * len(names.bloom_filter))
    return int(names.bloom_filter[cell >> 2] >> 2 * (cell & 3) & 3)


@inlined
def may_be_name(names: NameIndex, run: np.uint64) -> bool:
    return _marks(names, run) & _WHOLE > 0


@inlined
def first_name(names: NameIndex, run: np.uint64) -> int:
    """Return the place of the first name whose hash is at least this, as a binary search would, but sooner."""
    name: int = names.starts[run >> np.uint64(64 - LEADING_BITS)]
    while name < len(names.hashes) and names.hashes[name] < run:
        name += 1
    return name


def find_mentions(words: Words, names: NameIndex) -> Spans:
    """Linear in the length of the texts."""
    indptr, found = _scan(words, names)
    return Spans(indptr, *np.ascontiguousarray(found.T))


def places_of(text: str, names: list[str], language: str) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each place where one text has one of these names."""
    index = index_names(Names(names, np.zeros(len(names), np.int32), {}), language)
    words, vocabulary = tokenise([text], language)
    tokens = [vocabulary.spellings[word] for word in words.ids.tolist()]
    offsets = []
    end = 0
    for token in tokens:
        offsets.append(text.index(token, end))
        end = offsets[-1] + len(token)
    spans = find_mentions(words, index)
    for start, length in zip(spans.starts.tolist(), spans.lengths.tolist(), strict=True):
        last = start + length - 1
        yield offsets[start], offsets[last] + len(bare_word(tokens[last]))


@kernel
def _bloom_filter(indptr: Ints, letters: NDArray[np.uint32]) -> NDArray[np.uint8]:
    size = 1024
    while size < 4 * len(letters):
        size *= 2
    cells = np.zeros(size // 4, np.uint8)
    for name in range(len(indptr) - 1):
        run = np.uint64(0)
        for place in range(indptr[name], indptr[name + 1]):
            run = run * np.uint64(BASE) + np.uint64(letters[place])
            cell = bucket(run, size)
            cells[cell >> 2] |= (_WHOLE | _BEGINNING if place + 1 == indptr[name + 1] else _BEGINNING) << 2 * (cell & 3)
    return cells


@kernel
def _longest_runs(words: Words, names: NameIndex, first: int, end: int) -> Ints:
    """Return for each word of a text the length of the longest run from it that may be a name, or 0.

    All runs grow by a word at a time. Which of them survive cannot be foreseen, so nothing branches on that.
    """
    longest = np.zeros(end - first, np.int32)
    starts = np.arange(first, end)
    runs = np.zeros(end - first, np.uint64)
    growing = end - first
    length = 0
    while growing:
        length += 1
        kept = 0
        for index in range(growing):
            start = starts[index]
            run = extended(runs[index], words, start + length - 1)
            marks = _marks(names, run)
            longest[start - first] = max(longest[start - first], length * (marks & _WHOLE > 0))
            starts[kept] = start
            runs[kept] = run
            kept += (marks > 0) & (start + length < end)
        growing = kept
    return longest


@kernel
def _scan(words: Words, names: NameIndex) -> tuple[Ints, Ints]:
    """Return the row pointers, and a row of four numbers for each mention."""
    indptr = np.zeros(len(words.indptr), np.int64)
    found = np.empty((len(words.ids) // 2 + 1, 4), np.int32)
    for text in range(len(indptr) - 1):
        longest = _longest_runs(words, names, words.indptr[text], words.indptr[text + 1])
        count = _list_mentions(words, names, text, longest, found[indptr[text] :])
        while count < 0:
            found = np.concatenate((found, found))
            count = _list_mentions(words, names, text, longest, found[indptr[text] :])
        indptr[text + 1] = indptr[text] + count
    return indptr, found[: indptr[-1]]


@kernel
def _list_mentions(words: Words, names: NameIndex, text: int, longest: Ints, found: Ints) -> int:
    """Fill in a row of `found` for each mention in one text. Return how many, or -1 if they do not fit."""
    first, end = words.indptr[text], words.indptr[text + 1]
    count = 0
    in_title = 1
    cased = _line_uses_case(words, first, end)
    for start in range(first, end):
        if words.flags[words.ids[start]] & LINE_END:
            in_title = 0
            cased = _line_uses_case(words, start + 1, end)
        run = np.uint64(0)
        for position in range(start, start + longest[start - first]):
            run = extended(run, words, position)
            name = first_name(names, run)
            taken = -1
            while name < len(names.hashes) and names.hashes[name] == run:
                fits = _fits(names.flags[name], words.flags[words.ids[position]], position == start, cased)
                if fits and names.codes[name] != taken:
                    if count == len(found):
                        return -1
                    taken = names.codes[name]
                    found[count, 0] = taken
                    found[count, 1] = start - first
                    found[count, 2] = position + 1 - start
                    found[count, 3] = in_title
                    count += 1
                name += 1
    return count


@inlined
def _line_uses_case(words: Words, start: int, end: int) -> bool:
    seen = 0
    while start < end and not seen & LINE_END and (not seen & LOWER or not seen & CAPITAL):
        seen |= words.flags[words.ids[start]]
        start += 1
    return seen & LOWER > 0 and seen & CAPITAL > 0


@inlined
def _fits(name: int, word: int, is_one_word: bool, cased: bool) -> bool:
    """Keep "IT" apart from "it", "AIDS" from "aid" and "aids", and "PET" from "pets"."""
    same_number = name & PLURAL == word & PLURAL
    if name & ACRONYM:
        if not is_one_word:
            return False
        return same_number and (word & CAPITALS > 0 if cased else word & STOP == 0)
    return same_number or not (is_one_word and cased and word & ACRONYM)
