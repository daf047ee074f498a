"""What a node is like in itself: its features and its text, as one sparse matrix and one dense vector a node."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ...core.compiled import Floats, Ints, Mask
from ...core.features import Features
from ...core.graph.adjacency import row_of_each
from ...core.graph.scores import matrix_of
from ..text.corpus import BLOCK, tf_idf
from .missing_text import texts_to_hide, without_hidden
from .reduction import reduce_dense, reduce_sparse, unit_rows
from .relevance import links_are_useless, relevance
from .scopes import Context

MOST_DIMENSIONS = 256
DIMENSION_BUDGET = 2**27  # Nodes × dimensions.
WORD_BUDGET = 2**24  # Nodes × the most telling words that are kept of each.
FEWEST_WORDS = 16
MOST_WORDS = 256
KNOTS = 8  # A number is spread over the nearest two of this many quantiles, so that a linear model can bend.
FEW_NUMBERS = 4  # A list of up to this many is taken as separate numbers, such as a place's coordinates.


class Described(NamedTuple):
    vectors: Floats  # (nodes, dimensions): centred rows of length 1, or zero for a node that has nothing.
    terms: "sparse.csr_array[np.float32]"  # (nodes, terms): words, tags and categories, by TF-IDF.
    present: Mask  # (nodes,)
    relevance: float  # From 0 to 1: how far to rely on all this, beside the links.


class _Embedding(NamedTuple):
    vectors: Callable[[Ints], Floats]  # Fetches those of some nodes.
    present: Mask


def has_description(context: Context) -> bool:
    """For keyword lists, text has sources of its own that do better."""
    task = context.task
    return bool(task.features) or (task.corpus is not None and not task.is_list)


def describe_nodes(context: Context) -> Described:
    """Each column counts by its relevance, so that a useless one does not drown the others."""
    task = context.task
    nodes = task.sharded.node_count
    dimensions = int(np.clip(2 ** int(np.log2(DIMENSION_BUDGET / nodes)), 32, MOST_DIMENSIONS))
    dense = []
    terms: list[Any] = [sparse.csr_array((nodes, 1), dtype=np.float32)]  # Embeddings have none.
    weights = []
    present = np.zeros(nodes, bool)
    for column in _columns(context):
        if isinstance(column, _Embedding):
            vectors = reduce_dense(column.vectors, column.present, dimensions, task.fingerprints, standardise=True)
            present |= column.present
        else:
            vectors = reduce_sparse(column, dimensions, task.fingerprints)
            present |= _shares_a_term(column, task.known.present())
        weights.append(relevance(vectors, task))
        vectors *= weights[-1]
        dense.append(vectors)
        if not isinstance(column, _Embedding):
            terms.append(column * weights[-1])
    best = max(weights)
    joined = dense[0]
    if len(dense) > 1:
        has_any = np.any([vectors.any(axis=1) for vectors in dense], axis=0)
        joined = reduce_dense(
            lambda rows: np.hstack([each[rows] for each in dense]), has_any, dimensions, task.fingerprints
        )
    all_terms = sparse.hstack(terms, format="csr", dtype=np.float32) / np.float32(best)
    return Described(unit_rows(joined), all_terms, present, max(best, links_are_useless(task)))


def _columns(context: Context) -> Iterator["_Embedding | sparse.csr_array[np.float32]"]:
    task = context.task
    if task.corpus is not None and not task.is_list:
        nodes = task.sharded.node_count
        width = int(np.clip(WORD_BUDGET // nodes, FEWEST_WORDS, MOST_WORDS))
        columns = task.corpus.columns
        words = task.corpus.telling_words(np.arange(nodes), width)
        if (hidden := context.once(texts_to_hide)) is not None:
            cut = np.flatnonzero(hidden.any(axis=1))
            for part in np.array_split(cut, len(cut) // BLOCK + 1):
                words[part] = columns.telling(
                    columns.weights(without_hidden(task.sharded.tokens(part), part, hidden)), width
                )
        yield matrix_of(words, columns.shared)
    for place, column in enumerate(task.features):
        vectors = partial(task.sharded.vectors, place)
        if not column.is_vectors:
            yield _spread_numbers(column.numbers) if column.is_numbers else tag_matrix(column)
        elif column.lengths.max() > FEW_NUMBERS:
            yield _Embedding(vectors, column.lengths > 0)
        else:
            numbers = np.full((len(column.lengths), column.lengths.max()), np.nan)
            numbers[column.lengths > 0] = vectors(np.flatnonzero(column.lengths))
            yield from map(_spread_numbers, numbers.T)


def tag_matrix(column: Features) -> "sparse.csr_array[np.float32]":
    """Return (nodes, tags) by TF-IDF."""
    tags, columns = np.unique(column.tags, return_inverse=True)
    shape = len(column.numbers), max(len(tags), 1)
    counts = sparse.csr_array((np.ones(len(columns), np.float32), (row_of_each(column.tag_rows), columns)), shape=shape)
    return tf_idf(counts)


def _spread_numbers(numbers: Floats) -> "sparse.csr_array[np.float32]":
    """Return (nodes, knots) linear B-splines. With few distinct numbers, each is a category of its own."""
    nodes = np.flatnonzero(~np.isnan(numbers))
    knots = np.unique(numbers[nodes])
    if len(knots) > 4 * KNOTS:
        knots = np.unique(np.quantile(numbers[nodes], np.linspace(0, 1, KNOTS)))
    place = np.interp(numbers[nodes], knots, np.arange(len(knots)))
    below = place.astype(np.int32)
    shares = np.sqrt(np.append(1 - (place - below), place - below)).astype(np.float32)
    entries = np.tile(nodes, 2), np.append(below, below + 1)
    spread = sparse.csr_array((shares, entries), shape=(len(numbers), len(knots) + 1))
    spread.eliminate_zeros()
    return spread


def _shares_a_term(matrix: "sparse.csr_array[np.float32]", known: Mask) -> Mask:
    holders: Ints = np.bincount(matrix[known].indices, minlength=matrix.shape[1])
    return np.asarray(matrix @ (holders > 0).astype(np.float32) > 0)
