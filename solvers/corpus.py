"""Nodes' texts as matrices: which words they use, and which values they mention."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ..core.compiled import Floats, Ints
from ..core.graph.adjacency import row_of_each
from ..core.graph.labels import Labels
from ..core.text.forms import Forms
from ..core.text.keywords import Names
from ..core.text.tokens import PUNCTUATION, STOP, Tokens, tokenise
from .mentions import NameIndex, Spans, find_mentions, index_names


@dataclass(frozen=True)
class Corpus:
    tokens: Tokens
    value_tokens: Tokens  # A row a value.
    names: Names
    name_index: NameIndex
    spans: Spans
    words: "sparse.csr_array[np.float32]"  # (nodes, words): TF-IDF, in rows of length 1.
    mentions: "sparse.csr_array[np.float32]"  # (nodes, values): how often the text names the value.
    title_mentions: "sparse.csr_array[np.float32]"  # The same for the first text property, such as a title.
    value_words: "sparse.csr_array[np.float32]"  # (values, words): each word's share of the value's name.

    def mentioned(self) -> Labels:
        return Labels(
            self.mentions.indptr.astype(np.int64), self.mentions.indices.astype(np.int32), self.mentions.shape[1]
        )


def build_corpus(tokens: Tokens, values: list[Any], names: Names) -> Corpus:
    name_index = index_names(names, tokens.language)
    spans = find_mentions(tokens.words, name_index)
    value_tokens = tokenise(map(str, values), tokens.language)
    roots = [Forms(tokens.language).roots(each.forms) for each in (tokens, value_tokens)]
    column_of = {root: column for column, root in enumerate(sorted({*roots[0], *roots[1]}))}
    counts, value_words = (
        _count_words(each, np.array([column_of[root] for root in own], np.int32), len(column_of))
        for each, own in zip((tokens, value_tokens), roots, strict=True)
    )
    value_words.data = rarity(counts)[value_words.indices]
    value_words.data /= value_words.sum(axis=1)[row_of_each(value_words.indptr)]
    mentions = row_of_each(spans.indptr), spans.codes
    shape = counts.shape[0], len(values)
    return Corpus(
        tokens=tokens,
        value_tokens=value_tokens,
        names=names,
        name_index=name_index,
        spans=spans,
        words=tf_idf(counts),
        mentions=sparse.csr_array((np.ones(len(spans.codes), np.float32), mentions), shape=shape),
        title_mentions=sparse.csr_array((spans.in_title.astype(np.float32), mentions), shape=shape),
        value_words=value_words,
    )


def rarity(counts: "sparse.csr_array[np.float32]") -> Floats:
    """Return the inverse document frequency of each column."""
    holders = np.bincount(counts.indices, minlength=counts.shape[1])
    return np.asarray(np.log((1 + counts.shape[0]) / (1 + holders)) + 1e-3, np.float32)


def tf_idf(counts: "sparse.csr_array[np.float32]") -> "sparse.csr_array[np.float32]":
    """Weigh counts in place, as Salton and Buckley (1988) do, and scale each row to length 1."""
    counts.data = (1 + np.log(counts.data)) * rarity(counts)[counts.indices]
    counts.data /= np.sqrt((counts * counts).sum(axis=1))[row_of_each(counts.indptr)]
    return counts


def _count_words(tokens: Tokens, columns: Ints, column_count: int) -> "sparse.csr_array[np.float32]":
    """Punctuation and stop words say nothing of a topic, and must not make two texts alike."""
    indptr, ids, flags, *_ = tokens.words
    is_telling = (flags & (PUNCTUATION | STOP) == 0).astype(np.float32)
    counts = sparse.csr_array((is_telling[ids], columns[ids], indptr.copy()), shape=(len(indptr) - 1, column_count))
    counts.eliminate_zeros()
    counts.sum_duplicates()
    return counts
