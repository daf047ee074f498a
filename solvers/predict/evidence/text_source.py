"""What the sources that read text share."""

import numpy as np
from scipy import sparse

from ....core.graph.scores import Rows, Table, best_of, matrix_of, rows_of
from ....core.text.tokens import Words
from ...text.corpus import Corpus
from ...text.mentions import Spans, find_mentions
from ..scopes import Block, Context
from .source import Source

WORDS_A_TEXT = 48  # Its most telling words. The rest cost time and add little.
WORDS_A_NAME = 8


class TextSource(Source):
    @classmethod
    def applies(cls, context: Context) -> bool:
        return context.task.corpus is not None


def corpus_of(context: Context) -> Corpus:
    assert context.task.corpus is not None
    return context.task.corpus


def words_of(block: Block) -> Words:
    return corpus_of(block.fold.context).vocabulary.words(block.tokens)


def spans_of(block: Block) -> Spans:
    return find_mentions(words_of(block), corpus_of(block.fold.context).name_index)


def word_weights(block: Block) -> "sparse.csr_array[np.float32]":
    return corpus_of(block.fold.context).columns.weights(block.tokens)


def telling_words(block: Block) -> Rows:
    columns = corpus_of(block.fold.context).columns
    return rows_of(matrix_of(columns.telling(block.once(word_weights), WORDS_A_TEXT), columns.shared))


class KnownTexts:
    """The telling words of the known nodes, which go by their place among those."""

    def __init__(self, context: Context) -> None:
        corpus = corpus_of(context)
        self.by_node = corpus.telling_words(np.flatnonzero(context.task.known.present()), WORDS_A_TEXT)
        self.by_word = rows_of(matrix_of(self.by_node, corpus.columns.shared).T.tocsr())


def name_words(context: Context) -> Table:
    """Return a row a value: the words of its name, and each one's share of it."""
    return best_of(corpus_of(context).value_words, WORDS_A_NAME)
