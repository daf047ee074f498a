"""Nodes' texts as matrices: which words they use, and which values they mention.

Only the tokens and the mentioned values are stored. The matrices are made for a block of nodes when it is wanted.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np
from scipy import sparse

from ...core.compiled import Floats, Ints, Mask, in_parallel, kernel
from ...core.graph.adjacency import pointers, row_of_each, row_sums
from ...core.graph.labels import Labels
from ...core.graph.scores import Table, best_of
from ...core.graph.sharded import Shard, ShardedGraph
from ...core.shards import Shards
from ...core.text.forms import Forms
from ...core.text.hashing import Hashes, hash_each
from ...core.text.keywords import Names
from ...core.text.texts import TokenRows
from ...core.text.tokens import PUNCTUATION, STOP, Tokens, Vocabulary, tokenise
from .mentions import NameIndex, Spans, find_mentions, index_names

Answer = TypeVar("Answer")
BLOCK = 4_000
NO_WORD = -1
NO_STEM = np.uint64(0)


class WordColumns(NamedTuple):
    """Words with one stem share a column. Those that two or more texts have come first."""

    of_word: Ints  # (vocabulary,): NO_WORD for punctuation and stop words, which say nothing of a topic.
    rarity: Floats  # (columns,)
    shared: int

    def weights(self, tokens: TokenRows) -> "sparse.csr_array[np.float32]":
        """Return (texts, columns) TF-IDF, in rows of length 1."""
        indptr, columns, counts = _count_words(tokens, self.of_word, len(self.rarity))
        _weigh(indptr, columns, counts, self.rarity)
        return sparse.csr_array((counts, columns, indptr), shape=(len(indptr) - 1, len(self.rarity)))

    def telling(self, weights: "sparse.csr_array[np.float32]", count: int) -> Table:
        """Return each text's heaviest words, of those that another text has too."""
        return best_of(weights[:, : self.shared], count, pad=True)


class Mentioned(NamedTuple):
    nodes: Ints
    values: Labels  # A row for each of `nodes`.

    def holds(self, codes: Ints) -> Mask:
        return self.values.holds(np.arange(len(codes)), codes)


@dataclass(frozen=True)
class Corpus:
    vocabulary: Vocabulary
    value_tokens: Tokens  # A row a value.
    names: Names
    name_index: NameIndex
    word_stems: Hashes  # (vocabulary,)
    columns: WordColumns
    value_words: "sparse.csr_array[np.float32]"  # (values, columns): each word's share of the value's name.
    shards: Shards[Shard]
    mentioned: Shards[Mentioned]

    def telling_words(self, nodes: Ints, count: int) -> Table:
        return self.shards.rows_at(nodes, _telling_words, self.columns, count)

    def count_mentions(self, known: Labels) -> tuple[Ints, Ints]:
        """Return for each value how many known nodes name it, and how many of those have it."""
        naming, having = np.sum(self.mentioned.map(_count_mentions, known), axis=0)
        return naming, having

    def confirms(self, codes: Ints) -> Mask:
        """Say for (nodes, places) codes whether the node's text names them."""
        return self.mentioned.by_node(Mentioned.holds, own=[codes])


def build_corpus(graph: ShardedGraph, vocabulary: Vocabulary, values: list[Any], names: Names) -> Corpus:
    name_index = index_names(names, vocabulary.language)
    with ThreadPoolExecutor(1) as pool:  # The search is compiled code, and leaves the interpreter to the rest.
        search = pool.submit(graph.shards.derive, _find_mentioned, vocabulary, name_index, len(values))
        value_tokens = tokenise(map(str, values), vocabulary.language)
        word_stems = stem_hashes(vocabulary)
        of_word, of_value_word, column_count = _number_stems(word_stems, stem_hashes(value_tokens.vocabulary))
        holders = np.sum(graph.shards.map(_count_holders, of_word, column_count), axis=0)
    mentioned = search.result()
    order = np.argsort(-holders, kind="stable")
    renumbered = np.append(np.argsort(order), NO_WORD).astype(np.int32)
    columns = WordColumns(
        renumbered[of_word], rarity(holders[order], graph.node_count), max(int((holders > 1).sum()), 1)
    )
    indptr, words, _ = _count_words(TokenRows(*value_tokens.words[:2]), renumbered[of_value_word], column_count)
    shares = columns.rarity[words] / row_sums(indptr, columns.rarity[words])[row_of_each(indptr)]
    value_words: Any = sparse.csr_array((shares.astype(np.float32), words, indptr), shape=(len(values), column_count))
    return Corpus(
        vocabulary, value_tokens, names, name_index, word_stems, columns, value_words, graph.shards, mentioned
    )


def rarity(holders: Ints, text_count: int) -> Floats:
    """Return the inverse document frequency of terms that this many texts have."""
    return np.asarray(np.log((1 + text_count) / (1 + holders)) + 1e-3, np.float32)


def tf_idf(counts: "sparse.csr_array[np.float32]") -> "sparse.csr_array[np.float32]":
    weights = rarity(np.bincount(counts.indices, minlength=counts.shape[1]), counts.shape[0])
    _weigh(counts.indptr.astype(np.int64), counts.indices.astype(np.int32), counts.data, weights)
    return counts


def stem_hashes(vocabulary: Vocabulary) -> Hashes:
    """Return a hash of each word's stem, or NO_STEM for punctuation and stop words."""
    stems = hash_each(Forms(vocabulary.language).roots(vocabulary.forms))[0]
    return np.where(vocabulary.flags & (PUNCTUATION | STOP), NO_STEM, stems)


def _number_stems(of_texts: Hashes, of_values: Hashes) -> tuple[Ints, Ints, int]:
    """Return the number of each word's stem in two vocabularies, and how many numbers there are."""
    stems = np.append(of_texts, of_values)
    distinct, numbers = np.unique(stems, return_inverse=True)
    first, second = np.split(np.where(stems == NO_STEM, NO_WORD, numbers).astype(np.int32), [len(of_texts)])
    return first, second, len(distinct)


def _by_blocks(shard: Shard, rows: Ints, function: Callable[[TokenRows], Answer]) -> list[Answer]:
    return in_parallel(
        lambda start: function(shard.tokens(rows[start : start + BLOCK])), range(0, len(rows) or 1, BLOCK)
    )


def distinct_mentions(spans: Spans, value_count: int) -> Labels:
    each_value = np.arange(value_count, dtype=np.int32)
    return Labels(*_count_words(TokenRows(spans.indptr, spans.codes), each_value, value_count)[:2], value_count)


def _find_mentioned(shard: Shard, vocabulary: Vocabulary, names: NameIndex, value_count: int) -> Mentioned:
    def find(tokens: TokenRows) -> tuple[Ints, Ints]:
        named = distinct_mentions(find_mentions(vocabulary.words(tokens), names), value_count)
        return named.sizes(), named.codes

    sizes, codes = map(np.concatenate, zip(*_by_blocks(shard, np.arange(len(shard.nodes)), find), strict=True))
    return Mentioned(shard.nodes, Labels(pointers(sizes), codes, value_count))


def _count_mentions(part: Mentioned, known: Labels) -> tuple[Ints, Ints]:
    counts = np.zeros((2, known.value_count), np.int64)
    _add_mentions(part.nodes, part.values, known, counts)
    return counts[0], counts[1]


@kernel
def _add_mentions(nodes: Ints, mentioned: Labels, known: Labels, counts: Ints) -> None:
    for row in range(len(nodes)):
        own = known.codes[known.indptr[nodes[row]] : known.indptr[nodes[row] + 1]]
        for code in mentioned.codes[mentioned.indptr[row] : mentioned.indptr[row + 1] if len(own) else 0]:
            counts[0, code] += 1
            for other in own:
                counts[1, code] += other == code


def _count_holders(shard: Shard, of_word: Ints, column_count: int) -> Ints:
    holders = np.zeros(column_count, np.int64)
    for start in range(0, len(shard.nodes), BLOCK):
        tokens = shard.tokens(np.arange(start, min(start + BLOCK, len(shard.nodes))))
        np.add.at(holders, _count_words(tokens, of_word, column_count)[1], 1)
    return holders


def _telling_words(shard: Shard, rows: Ints, columns: WordColumns, count: int) -> Table:
    return np.concatenate(_by_blocks(shard, rows, lambda tokens: columns.telling(columns.weights(tokens), count)))


@kernel
def _count_words(tokens: TokenRows, of_word: Ints, column_count: int) -> tuple[Ints, Ints, Floats]:
    """Return compressed rows of counts, with each text's columns in the order in which it first has them."""
    indptr = np.zeros(len(tokens.indptr), np.int64)
    columns = np.empty(len(tokens.ids), np.int32)
    counts = np.zeros(len(tokens.ids), np.float32)
    latest = np.full(column_count, -1, np.int32)
    size = 0
    for text in range(len(indptr) - 1):
        for word in tokens.ids[tokens.indptr[text] : tokens.indptr[text + 1]]:
            column = of_word[word]
            if column != NO_WORD:
                if latest[column] < indptr[text]:
                    latest[column] = size
                    columns[size] = column
                    size += 1
                counts[latest[column]] += 1
        indptr[text + 1] = size
    return indptr, columns[:size].copy(), counts[:size].copy()


@kernel
def _weigh(indptr: Ints, columns: Ints, counts: Floats, rarity: Floats) -> None:
    """Weigh counts in place, as Salton and Buckley (1988) do, and scale each row to length 1."""
    for text in range(len(indptr) - 1):
        squares = 0.0
        for entry in range(indptr[text], indptr[text + 1]):
            counts[entry] = (1 + np.log(counts[entry]) if counts[entry] > 1 else 1) * rarity[columns[entry]]
            squares += counts[entry] ** 2
        for entry in range(indptr[text], indptr[text + 1]):
            counts[entry] /= np.sqrt(squares)
