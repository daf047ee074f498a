"""A column of texts, kept as tokens. The texts themselves are dropped chunk by chunk, unless they are short."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiled import Ints, in_parallel, kernel
from ..graph.adjacency import entries_of, pointers
from ..graph.values import split_values
from .hashing import Hashes
from .markup import plain_text, without_dots, without_markup
from .scanner import scan, take_spellings

SHORT = 300  # Characters of a text that is kept as written, such as a title.
LINE_END_ID = 0  # Its key sorts first, so it starts every vocabulary.


class TokenRows(NamedTuple):
    indptr: Ints  # (texts + 1,)
    ids: Ints  # (tokens,)

    def take(self, rows: Ints) -> "TokenRows":
        indptr, entries = entries_of(self.indptr, rows)
        return TokenRows(indptr, self.ids[entries])


class WordList(NamedTuple):
    """The distinct tokens of some texts."""

    keys: Hashes
    spellings: str  # As in `Scanned`.
    counts: Ints


@dataclass(frozen=True)
class Texts:
    stored: TokenRows  # In the order in which they came. They are too large to copy.
    places: Ints  # (nodes,): each node's row among them.
    words: WordList  # What the stored ids stand for,
    word_ids: Ints  # and the id of each in a vocabulary of all columns and shards.
    short: NDArray[np.object_]  # (nodes,): None for a long text.

    def __getitem__(self, rows: Ints) -> "Texts":
        return replace(self, places=self.places[rows], short=self.short[rows])

    def in_vocabulary(self, keys: Hashes) -> "Texts":
        """A shard that is read again may have gained a word. That becomes a line end, which matches nothing."""
        ids = np.minimum(_places(keys, self.words.keys), len(keys) - 1)
        return replace(self, word_ids=np.where(keys[ids] == self.words.keys, ids, LINE_END_ID).astype(np.int32))


def pack_texts(cells: Sequence[Any]) -> Texts:
    """Punctuation, which no phrase crosses, parts the items of a list."""
    texts = [cell if type(cell) is str else " ; ".join(map(str, split_values(cell, None))) for cell in cells]
    indptr, ids, keys, spellings = scan([without_dots(without_markup(text)).replace("\n", " ") for text in texts])
    short = np.array([plain_text(text) if len(text) <= SHORT else None for text in texts], object)
    words = WordList(keys, spellings, np.bincount(ids, minlength=len(keys)).astype(np.int32))
    narrow = ids.astype(np.min_scalar_type(len(keys)))  # Until the chunks are joined.
    return Texts(TokenRows(indptr, narrow), np.arange(len(texts), dtype=np.int32), words, ids[:0].copy(), short)


def concatenate_texts(chunks: Sequence[Texts]) -> Texts:
    words, word_ids = merge_words([chunk.words for chunk in chunks])
    indptr = pointers(np.concatenate([np.diff(chunk.stored.indptr) for chunk in chunks]))
    ids = np.empty(indptr[-1], np.int32)
    first_rows = pointers(np.array([len(chunk.stored.indptr) - 1 for chunk in chunks]))

    def renumber(place: int) -> None:
        start, stop = indptr[first_rows[place : place + 2]]
        ids[start:stop] = word_ids[place][chunks[place].stored.ids]

    in_parallel(renumber, range(len(chunks)))
    places = np.concatenate([chunk.places + first for chunk, first in zip(chunks, first_rows, strict=False)])
    short = np.concatenate([chunk.short for chunk in chunks])
    return Texts(TokenRows(indptr, ids), places.astype(np.int32), words, ids[:0].copy(), short)


def text_memory(cell: Any) -> float:
    """Return the bytes that a run needs at its peak for one text."""
    return 150 + 1.2 * len(str(cell or ""))


def merge_words(lists: Sequence[WordList]) -> tuple[WordList, list[Ints]]:
    """Return all their words, and the ids of each list's.

    They are sorted by key, so that no id depends on how the texts were divided.
    """
    line_end = scan(["\n"])
    lists = [WordList(line_end.keys, line_end.spellings, np.zeros(1, np.int32)), *lists]
    keys = np.concatenate([each.keys for each in lists])
    keys.sort()
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    ids = in_parallel(lambda each: _places(keys, each.keys).astype(np.int32), lists)
    counts = np.zeros(len(keys), np.int64)
    is_spelled = np.zeros(len(keys), bool)
    spelled = []
    spellings = []
    for each, own in zip(lists, ids, strict=True):
        counts[own] += each.counts
        fresh = np.flatnonzero(~is_spelled[own])
        spelled.append(own[fresh])
        spellings.append(take_spellings(each.spellings, fresh))
        is_spelled[own] = True
    return WordList(keys, take_spellings("".join(spellings), np.argsort(np.concatenate(spelled))), counts), ids[1:]


def _places(keys: Hashes, wanted: Hashes) -> Ints:
    """Search sorted `keys`. Doing so in order stays in the cache, which more than pays for the sorting."""
    order = np.argsort(wanted)
    places = np.empty(len(wanted), np.int64)
    places[order] = np.searchsorted(keys, wanted[order])
    return places


def joined_rows(columns: Sequence[Texts], rows: Ints) -> TokenRows:
    """Return these nodes' texts, each column on a line of its own so that no keyword matches across two."""
    places = [column.places[rows] for column in columns]
    lengths = np.full(len(rows), max(len(columns) - 1, 0), np.int64)
    for column, own in zip(columns, places, strict=True):
        lengths += column.stored.indptr[own + 1] - column.stored.indptr[own]
    indptr = pointers(lengths)
    ids = np.full(indptr[-1], LINE_END_ID, np.int32)
    ends = indptr[:-1].copy()
    for column, own in zip(columns, places, strict=True):
        _append_line(column.stored, own, column.word_ids, ends, ids)
    return TokenRows(indptr, ids)


@kernel
def _append_line(stored: TokenRows, places: Ints, word_ids: Ints, ends: Ints, ids: Ints) -> None:
    for row in range(len(places)):
        for token in stored.ids[stored.indptr[places[row]] : stored.indptr[places[row] + 1]]:
            ids[ends[row]] = word_ids[token]
            ends[row] += 1
        ends[row] += 1
