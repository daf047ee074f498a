"""What a model looks at: a block of nodes, and the tables of the graph that it lies in."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...core.compiled import Ints
from ...core.graph.labels import BLANK, Labels
from ...core.graph.scores import Rows, Table, best_of, matrix_of, rows_of, spread, table_of
from ...core.graph.sharded import Excerpt
from ...core.text.tokens import Words
from ...core.threads import shared_property
from ..text.mentions import Spans, find_mentions
from ..text.wording import Wording
from .features.encoding import NodeVectors

WORDS_A_TEXT = 48  # Its most telling words. The rest cost time and add little.


class GraphTables(NamedTuple):
    """The first three have a row for every node that a link leads to, and the rest for the graph's own."""

    seeds: Table  # The known values,
    stored: Table  # and with those, the predictions of an earlier run by their confidence.
    fingerprints: Ints
    wording: Wording | None
    features: NodeVectors | None
    weight_unit: float
    width: int
    value_count: int

    def product(self, rows: Rows, table: Table) -> Table:
        """Return the product of a sparse matrix and a table of values."""
        return spread(rows, table, self.width, self.value_count)


class Block:
    """Some nodes that are to be ranked, with all that more than one source reads from their links and texts."""

    def __init__(self, tables: GraphTables, excerpt: Excerpt) -> None:
        self.tables = tables
        self.nodes = excerpt.nodes
        self.links = rows_of(excerpt.graph._replace(weights=excerpt.graph.weights / tables.weight_unit))
        self.directions = excerpt.graph.directions
        self.tokens = excerpt.tokens

    def spread(self, table: Table) -> Table:
        """Return the weighted sum of each node's neighbours' rows of a table of values."""
        return self.tables.product(self.links, table)

    @property
    def wording(self) -> Wording:
        assert self.tables.wording
        return self.tables.wording

    @property
    def features(self) -> NodeVectors:
        """Those of the whole graph."""
        assert self.tables.features
        return self.tables.features

    @property
    def words(self) -> Words:
        return self.wording.vocabulary.words(self.tokens)

    @shared_property
    def votes(self) -> Table:
        return self.spread(self.tables.seeds)

    @shared_property
    def spans(self) -> Spans:
        return find_mentions(self.words, self.wording.names)

    @shared_property
    def word_weights(self) -> "sparse.csr_array[np.float32]":
        return self.wording.columns.weights(self.tokens)

    @shared_property
    def telling_words(self) -> Rows:
        columns = self.wording.columns
        return rows_of(matrix_of(columns.telling(self.word_weights, WORDS_A_TEXT), columns.shared))


def seeds_of(known: Labels, frequencies: Ints, width: int) -> Table:
    """Return known values as a score table. Of a list that is too long for it, the commonest values stay."""
    matrix = known.matrix()
    if known.sizes().max() <= width:
        return best_of(matrix, width)
    matrix.data = np.maximum(frequencies[matrix.indices], 0.5).astype(np.float32)
    return table_of(best_of(matrix, width)["code"])


def with_predictions(seeds: Table, predicted: Table) -> Table:
    """Return the known values, and in the rows that have none the predicted ones."""
    stored = table_of(np.full((len(seeds), max(seeds.shape[1], predicted.shape[1])), BLANK))
    is_known = seeds["code"][:, 0] != BLANK
    stored[is_known, : seeds.shape[1]] = seeds[is_known]
    stored[~is_known, : predicted.shape[1]] = predicted[~is_known]
    return stored
