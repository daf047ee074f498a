"""The kinds of column that describe a node. Each keeps what it needs to read the same column of another graph."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....core.compiled import Floats, Ints, Mask
from ....core.features import Features
from ....core.graph.adjacency import row_of_each
from ....core.graph.scores import matrix_of
from ....core.text.hashing import find_sorted
from ...task import Task
from ...text.columns import rarity, tf_idf
from ...text.corpus import BLOCK
from ...text.wording import Wording
from ..missing_text import without_hidden

KNOTS = 8  # A number is spread over the nearest two of this many quantiles, so that a linear model can bend.
FEW_NUMBERS = 4  # A list of up to this many is taken as separate numbers, such as a place's coordinates.
MOST_TAGS = 2**20


class Cells(NamedTuple):
    """What the columns of one graph are read from."""

    task: Task
    wording: Wording | None
    hidden_texts: Mask | None = None


class WordColumn(NamedTuple):
    width: int  # The most telling words that are kept of each text.

    def matrix(self, cells: Cells) -> "sparse.csr_array[np.float32]":
        assert cells.wording
        graph = cells.task.sharded
        columns = cells.wording.columns
        words = cells.wording.telling_words(graph, np.arange(graph.node_count), self.width)
        if cells.hidden_texts is not None:
            cut = np.flatnonzero(cells.hidden_texts.any(axis=1))
            for part in np.array_split(cut, len(cut) // BLOCK + 1):
                tokens = without_hidden(graph.tokens(part), part, cells.hidden_texts)
                words[part] = columns.telling(columns.weights(tokens), self.width)
        return matrix_of(words, columns.shared)


class TagColumn(NamedTuple):
    place: int  # Among the features.
    tags: Ints  # Sorted.
    rarity: Floats  # Of each, and then of one that is unseen.

    def matrix(self, cells: Cells) -> "sparse.csr_array[np.float32]":
        """Return (nodes, tags) by TF-IDF."""
        column = cells.task.features[self.place]
        places = find_sorted(self.tags, column.tags) % len(self.rarity)
        entries = np.ones(len(places), np.float32), (row_of_each(column.tag_rows), places)
        counts = sparse.csr_array(entries, shape=(len(column.numbers), len(self.rarity)))
        return tf_idf(counts, self.rarity)[:, : max(len(self.tags), 1)]


class NumberColumn(NamedTuple):
    place: int
    length: int  # Of its lists, or 0 if each cell is one number,
    part: int  # and which of their numbers this is.
    knots: Floats

    def numbers(self, task: Task) -> Floats:
        column = task.features[self.place]
        if not self.length:
            return column.numbers
        numbers = np.full(len(column.lengths), np.nan)
        if len(nodes := np.flatnonzero(column.lengths)):
            numbers[nodes] = task.sharded.vectors(self.place, nodes)[:, self.part]
        return numbers

    def matrix(self, cells: Cells) -> "sparse.csr_array[np.float32]":
        """Return (nodes, knots) linear B-splines."""
        numbers = self.numbers(cells.task)
        nodes = np.flatnonzero(~np.isnan(numbers))
        place = np.interp(numbers[nodes], self.knots, np.arange(len(self.knots)))
        below = place.astype(np.int32)
        shares = np.sqrt(np.append(1 - (place - below), place - below)).astype(np.float32)
        entries = np.tile(nodes, 2), np.append(below, below + 1)
        spread = sparse.csr_array((shares, entries), shape=(len(numbers), len(self.knots) + 1))
        spread.eliminate_zeros()
        return spread


class EmbeddingColumn(NamedTuple):
    place: int

    def rows(self, task: Task) -> tuple[Callable[[Ints], Floats], Mask]:
        """Return what fetches the numbers of some nodes, and which nodes have any."""
        return partial(task.sharded.vectors, self.place), task.features[self.place].lengths > 0


SparseColumn = WordColumn | TagColumn | NumberColumn


def columns_of_features(task: Task) -> Iterator[SparseColumn | EmbeddingColumn]:
    for place, column in enumerate(task.features):
        length = int(column.lengths.max())
        if length > FEW_NUMBERS:
            yield EmbeddingColumn(place)
        elif length or column.is_numbers:
            for part in range(max(length, 1)):
                numbers = NumberColumn(place, length, part, np.zeros(0))
                yield numbers._replace(knots=_knots_for(numbers.numbers(task)))
        else:
            yield _tag_column(place, column)


def _knots_for(numbers: Floats) -> Floats:
    """With few distinct numbers, each is a category of its own."""
    numbers = numbers[~np.isnan(numbers)]
    knots = np.unique(numbers)
    return knots if len(knots) <= 4 * KNOTS else np.unique(np.quantile(numbers, np.linspace(0, 1, KNOTS)))


def _tag_column(place: int, column: Features) -> TagColumn:
    tags, places = np.unique(column.tags, return_inverse=True)
    entries = np.ones(len(places), bool), (row_of_each(column.tag_rows), places)
    held = sparse.csr_array(entries, shape=(len(column.numbers), max(len(tags), 1)))
    holders = np.bincount(held.indices, minlength=len(tags))
    kept = np.sort(np.argsort(-holders, kind="stable")[:MOST_TAGS])
    return TagColumn(place, tags[kept], rarity(np.append(holders[kept], 1), len(column.numbers)))
