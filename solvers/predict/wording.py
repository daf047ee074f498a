"""Evidence from a node's text: the values it names, and the known nodes that read like it."""

import numpy as np

from ..compiled import Floats, Ints, kernel
from ..graph.adjacency import row_of_each
from ..graph.labels import BLANK, Labels
from ..tables import Rows, Table, best_of, matrix_of, rows_of, spread, table_of
from ..text import Corpus

SIMILAR_TEXTS = 24
WORDS_A_TEXT = 48  # Its most telling words. The rest cost time and add little.
TEXTS_A_WORD = 48
WORDS_A_NAME = 8


class TextIndex:
    """What can be worked out once, before any value is held out, because it uses none."""

    def __init__(self, corpus: Corpus, known: Labels, links: Rows) -> None:
        self.corpus, self.links = corpus, links
        self.words = matrix_of(best_of(corpus.words, WORDS_A_TEXT), corpus.words.shape[1])
        self.names = best_of(corpus.value_words, WORDS_A_NAME)
        self.known_nodes = np.flatnonzero(known.present())
        by_word = best_of(self.words[self.known_nodes].T.tocsr(), TEXTS_A_WORD)
        self.similar = spread(rows_of(self.words), by_word, SIMILAR_TEXTS)


class TextEvidence:
    def __init__(self, index: TextIndex, known: Labels, seeds: Table, width: int) -> None:
        self.index, self.width = index, width
        self.seeds = seeds[index.known_nodes]
        mentions, values, present = index.corpus.mentions, known.matrix(), known.present()
        centroids = (values.T @ index.words).tocsr()
        centroids.data /= np.sqrt((centroids * centroids).sum(axis=1))[row_of_each(centroids.indptr)]
        self.by_word = best_of(centroids.T.tocsr(), width)

        self.frequencies = known.frequencies()
        mentioned = (mentions[present] > 0).astype(np.float32)
        hits: Floats = mentioned.multiply(values[present]).sum(axis=0)
        self.precision = (hits + 0.5) / (mentioned.sum(axis=0) + 2)  # Of those who name a value, who has it?
        self.recall = (hits + 0.5) / (self.frequencies + 1)  # Of those who have it, who names it?
        named = mentions.copy()
        # A value that only held-out nodes have must not be found in their text: that would leak it.
        named.data = (self.precision * (self.frequencies > 0))[named.indices]
        self.named = best_of(named, width)
        self.readable = (index.words @ self.by_word["score"][:, 0] > 0) | (self.named["code"][:, 0] != BLANK)

    def tables(self, nodes: Ints) -> dict[str, Table]:
        similar = matrix_of(self.index.similar[nodes], len(self.seeds))
        similar.data **= 2
        return {
            "similar texts": spread(rows_of(similar), self.seeds, self.width),
            "typical words": spread(rows_of(self.index.words[nodes]), self.by_word, self.width),
            "named in the text": self.named[nodes],
            "named by neighbours": spread(self.index.links.take(nodes), self.named, self.width),
        }

    def features(self, nodes: Ints, candidates: Ints) -> dict[str, Floats]:
        corpus, codes = self.index.corpus, np.maximum(candidates, 0)
        as_names = table_of(np.arange(len(self.frequencies))[:, None])
        times, _ = _name_overlap(rows_of(corpus.mentions[nodes]), as_names, codes, len(as_names))
        in_lead, _ = _name_overlap(rows_of(corpus.lead_mentions[nodes]), as_names, codes, len(as_names))
        weight, share = _name_overlap(rows_of(corpus.words[nodes]), self.index.names, codes, corpus.words.shape[1])
        found = times > 0
        return {
            "named in the text: at all": found.astype(np.float32),
            "named in the text: times": np.log1p(times),
            "named in the text: first": np.sign(in_lead),
            "named in the text: precision": found * np.log(self.precision)[codes],
            "named in the text: silence": ~found * np.log1p(-self.recall)[codes],
            "named in the text: count": found * np.log1p(self.frequencies)[codes],
            "named in the text: phrase": found * (1 - self.index.names["score"][codes, 0]),
            "the value's words: share": share,
            "the value's words: all": np.floor(share + 1e-3),
            "the value's words: weight": np.sqrt(weight),
        }


@kernel
def _name_overlap(texts: Rows, names: Table, codes: Ints, word_count: int) -> tuple[Floats, Floats]:
    """Return the weight in each text of each candidate's name, and the share of the name that is there."""
    weight, share = np.zeros(codes.shape, np.float32), np.zeros(codes.shape, np.float32)
    in_text = np.zeros(word_count + 1)  # BLANK indexes the last place, which stays zero.
    for row in range(len(codes)):
        for entry in range(texts.indptr[row], texts.indptr[row + 1]):
            in_text[texts.indices[entry]] = texts.weights[entry]
        for slot in range(codes.shape[1]):
            for part in range(names.shape[1]):
                word = names[codes[row, slot], part]
                weight[row, slot] += word["score"] * in_text[word["code"]]
                share[row, slot] += word["score"] * (in_text[word["code"]] > 0)
        for entry in range(texts.indptr[row], texts.indptr[row + 1]):
            in_text[texts.indices[entry]] = 0
    return weight, share
