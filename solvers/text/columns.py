"""Texts as rows of TF-IDF weights, with a column for each stem."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...core.compiled import Floats, Ints, kernel
from ...core.graph.scores import Table, best_of
from ...core.text.forms import Forms
from ...core.text.hashing import Hashes, hash_each
from ...core.text.texts import TokenRows
from ...core.text.tokens import PUNCTUATION, STOP, Vocabulary

NO_WORD = -1
NO_STEM = np.uint64(0)


class WordColumns(NamedTuple):
    """Words with one stem share a column. Those that two or more texts have come first."""

    of_word: Ints  # (vocabulary,): NO_WORD for punctuation and stop words, which say nothing of a topic.
    rarity: Floats  # (columns,)
    shared: int

    def weights(self, tokens: TokenRows) -> "sparse.csr_array[np.float32]":
        """Return (texts, columns) TF-IDF, in rows of length 1."""
        indptr, columns, counts = count_words(tokens, self.of_word, len(self.rarity))
        _weigh(indptr, columns, counts, self.rarity)
        return sparse.csr_array((counts, columns, indptr), shape=(len(indptr) - 1, len(self.rarity)))

    def telling(self, weights: "sparse.csr_array[np.float32]", count: int) -> Table:
        """Return each text's heaviest words, of those that another text has too."""
        return best_of(weights[:, : self.shared], count, pad=True)


def rarity(holders: Ints, text_count: int) -> Floats:
    """Return the inverse document frequency of terms that this many texts have."""
    return np.asarray(np.log((1 + text_count) / (1 + holders)) + 1e-3, np.float32)


def tf_idf(counts: "sparse.csr_array[np.float32]", weights: Floats) -> "sparse.csr_array[np.float32]":
    _weigh(counts.indptr.astype(np.int64), counts.indices.astype(np.int32), counts.data, weights)
    return counts


def stem_hashes(vocabulary: Vocabulary) -> Hashes:
    """Return a hash of each word's stem, or NO_STEM for punctuation and stop words."""
    stems = hash_each(Forms(vocabulary.language).roots(vocabulary.forms))[0]
    return np.where(vocabulary.flags & (PUNCTUATION | STOP), NO_STEM, stems)


@kernel
def count_words(tokens: TokenRows, of_word: Ints, column_count: int) -> tuple[Ints, Ints, Floats]:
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
