"""What the sources that read text share."""

import numpy as np
from scipy import sparse

from ...corpus import Corpus
from ...scores import Table, best_of, matrix_of
from ..scopes import Context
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


def telling_words(context: Context) -> "sparse.csr_array[np.float32]":
    """Return the (nodes, words) TF-IDF matrix, cut to the heaviest words of each text."""
    words = corpus_of(context).words
    return matrix_of(best_of(words, WORDS_A_TEXT), words.shape[1])


def name_words(context: Context) -> Table:
    """Return a row a value: the words of its name, and each one's share of it."""
    return best_of(corpus_of(context).value_words, WORDS_A_NAME)
