"""What a model learns of words, and how the words of any graph are looked up in that."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...core.compiled import Floats, Ints
from ...core.graph.adjacency import row_of_each, row_sums
from ...core.graph.scores import Table, best_of
from ...core.graph.sharded import Shard, ShardedGraph
from ...core.text.hashing import Hashes, find_sorted
from ...core.text.texts import TokenRows
from ...core.text.tokens import Tokens, Vocabulary
from .columns import NO_STEM, NO_WORD, WordColumns, count_words, rarity, stem_hashes
from .corpus import BLOCK, Corpus, by_blocks
from .mentions import NameIndex

MOST_WORDS = 2**18  # The commonest stems that a model keeps, besides those in the values' names.
WORDS_A_NAME = 8


class Wording(NamedTuple):
    """The words of one graph's texts, as a model sees them."""

    vocabulary: Vocabulary
    stems: Hashes  # (vocabulary,)
    columns: WordColumns
    names: NameIndex

    def telling_words(self, graph: ShardedGraph, nodes: Ints, count: int) -> Table:
        return graph.shards.rows_at(nodes, _telling_words, self.columns, count)


class WordStatistics(NamedTuple):
    """Words with one stem share a column. The first `shared` are those that two or more texts have."""

    language: str
    names: NameIndex
    stems: Hashes  # Sorted,
    columns: Ints  # and the column of each.
    rarity: Floats  # (columns,)
    shared: int
    unseen_rarity: float

    def wording(self, vocabulary: Vocabulary, stems: Hashes) -> Wording:
        """Stems that the model lacks get further columns, since they still lengthen their texts."""
        places = find_sorted(self.stems, stems)
        is_unseen = (places < 0) & (stems != NO_STEM)
        unseen, numbers = np.unique(stems[is_unseen], return_inverse=True)
        of_word = np.full(len(stems), NO_WORD, np.int32)
        of_word[places >= 0] = self.columns[places[places >= 0]]
        of_word[is_unseen] = len(self.rarity) + numbers
        rarities = np.append(self.rarity, np.full(len(unseen), self.unseen_rarity, np.float32))
        return Wording(vocabulary, stems, WordColumns(of_word, rarities, self.shared), self.names)

    def name_words(self, values: Tokens) -> Table:
        """Return a row a value: the words of its name, and each one's share of it."""
        of_word = self.wording(values.vocabulary, stem_hashes(values.vocabulary)).columns.of_word
        indptr, words, _ = count_words(TokenRows(*values.words[:2]), of_word, len(self.rarity))
        shares = self.rarity[words] / row_sums(indptr, self.rarity[words])[row_of_each(indptr)]
        shape = len(indptr) - 1, len(self.rarity)
        return best_of(sparse.csr_array((shares.astype(np.float32), words, indptr), shape=shape), WORDS_A_NAME)


def count_stems(corpus: Corpus, word_stems: Hashes, nodes: Ints, values: Tokens) -> WordStatistics:
    """Learn from the texts of these nodes. `word_stems` has the stem of each word in the corpus."""
    value_stems = stem_hashes(values.vocabulary)
    stems, numbers = np.unique(np.append(word_stems, value_stems), return_inverse=True)
    of_word = np.where(word_stems == NO_STEM, NO_WORD, numbers[: len(word_stems)]).astype(np.int32)
    holders = np.sum(corpus.shards.at(nodes, _count_holders, of_word, len(stems))[0], axis=0)
    order = np.argsort(-holders, kind="stable")
    shared = int(np.clip(np.count_nonzero(holders > 1), 1, MOST_WORDS))
    is_kept = np.zeros(len(stems), bool)
    is_kept[order[:shared]] = True
    is_kept[numbers[len(word_stems) :]] = True
    kept = order[is_kept[order]]
    columns = np.argsort(kept).astype(np.int32)
    columns = columns[stems[kept[columns]] != NO_STEM]
    return WordStatistics(
        language=corpus.vocabulary.language,
        names=corpus.name_index,
        stems=stems[kept[columns]],
        columns=columns,
        rarity=rarity(holders[kept], len(nodes)),
        shared=shared,
        unseen_rarity=float(rarity(np.ones(1, int), len(nodes))[0]),
    )


def count_tokens(corpus: Corpus, nodes: Ints) -> Ints:
    """Return how often these nodes' texts have each word of the vocabulary."""
    counts: Ints = np.sum(corpus.shards.at(nodes, _count_tokens, len(corpus.vocabulary.counts))[0], axis=0)
    return counts


def _count_tokens(shard: Shard, rows: Ints, size: int) -> Ints:
    counts = np.zeros(size, np.int64)
    for start in range(0, len(rows), 5 * BLOCK):
        counts += np.bincount(shard.tokens(rows[start : start + 5 * BLOCK]).ids, minlength=size)
    return counts


def _count_holders(shard: Shard, rows: Ints, of_word: Ints, column_count: int) -> Ints:
    holders = np.zeros(column_count, np.int64)
    for start in range(0, len(rows), BLOCK):
        np.add.at(holders, count_words(shard.tokens(rows[start : start + BLOCK]), of_word, column_count)[1], 1)
    return holders


def _telling_words(shard: Shard, rows: Ints, columns: WordColumns, count: int) -> Table:
    return np.concatenate(by_blocks(shard, rows, lambda tokens: columns.telling(columns.weights(tokens), count)))
