"""All the columns that describe a node, reduced and joined. Each counts by its relevance."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ....core.compiled import Floats, Ints, Mask
from ....core.features import Features
from ...task import Task
from .columns import Cells, EmbeddingColumn, SparseColumn, WordColumn, columns_of_features
from .reduction import Projection, TermProjection, fit_projection, fit_term_projection, unit_rows
from .relevance import links_are_useless, relevance

MOST_DIMENSIONS = 256
DIMENSION_BUDGET = 2**27  # Nodes × dimensions.
WORD_BUDGET = 2**24  # Nodes × the most telling words that are kept of each.
FEWEST_WORDS = 16
MOST_WORDS = 256


class NodeVectors(NamedTuple):
    vectors: Floats  # (nodes, dimensions): centred rows of length 1, or zero for a node that has nothing.
    terms: "sparse.csr_array[np.float32]"  # (nodes, terms): words, tags and categories, by TF-IDF.
    present: Mask  # (nodes,): it has an embedding, or shares a term with a known node.


class SparseEncoder(NamedTuple):
    column: SparseColumn
    projection: TermProjection
    is_held: Mask  # (terms,): whether a known node has it.

    def encode(self, cells: Cells) -> NodeVectors:
        return self.encode_matrix(self.column.matrix(cells))

    def encode_matrix(self, matrix: "sparse.csr_array[np.float32]") -> NodeVectors:
        return NodeVectors(self.projection.vectors(matrix), matrix, matrix @ self.is_held.astype(np.float32) > 0)


class EmbeddingEncoder(NamedTuple):
    column: EmbeddingColumn
    projection: Projection

    def encode(self, cells: Cells) -> NodeVectors:
        rows_of, present = self.column.rows(cells.task)
        no_terms: Any = sparse.csr_array((len(present), 0), dtype=np.float32)
        return NodeVectors(self.projection.vectors(rows_of, present), no_terms, present)


class FeatureEncoder(NamedTuple):
    encoders: list[SparseEncoder | EmbeddingEncoder]
    weights: list[float]
    joint: Projection | None  # Of all columns' vectors side by side, if there are several.
    relevance: float  # From 0 to 1: how far to rely on all this, beside the links.
    lengths: list[int]  # Of each feature's lists of numbers, or 0.

    def can_read(self, features: Sequence[Features]) -> bool:
        """Say whether each feature still has the shape that it had."""
        pairs = zip(features, self.lengths, strict=True)
        return all(
            np.isin(each.lengths, (0, length)).all() and not (length and len(each.tags)) for each, length in pairs
        )

    def encode(self, cells: Cells) -> NodeVectors:
        parts = [encoder.encode(cells) for encoder in self.encoders]
        return self.joined([_weighted(*pair) for pair in zip(parts, self.weights, strict=True)])

    def joined(self, parts: list[NodeVectors]) -> NodeVectors:
        vectors = self.joint.vectors(*_side_by_side(parts)) if self.joint else parts[0].vectors
        no_term = sparse.csr_array((len(vectors), 1), dtype=np.float32)  # Embeddings have none.
        terms = sparse.hstack([no_term, *(part.terms for part in parts)], format="csr", dtype=np.float32)
        present = np.asarray(np.any([part.present for part in parts], axis=0))
        return NodeVectors(unit_rows(vectors), terms / np.float32(max(self.weights)), present)


def has_vectors(task: Task) -> bool:
    """For keyword lists, text has sources of its own that do better."""
    return bool(task.features) or (task.corpus is not None and not task.is_list)


def fit_encoder(cells: Cells) -> tuple[FeatureEncoder, NodeVectors]:
    """Also return the vectors of the nodes that it was fitted on."""
    task = cells.task
    nodes = task.sharded.node_count
    dimensions = int(np.clip(2 ** int(np.log2(DIMENSION_BUDGET / nodes)), 32, MOST_DIMENSIONS))
    columns = list(columns_of_features(task))
    if task.corpus is not None and not task.is_list:
        columns.insert(0, WordColumn(int(np.clip(WORD_BUDGET // nodes, FEWEST_WORDS, MOST_WORDS))))
    fitted = [_fit_column(column, cells, dimensions) for column in columns]
    weights = [relevance(part.vectors, task) for _, part in fitted]
    parts = [_weighted(part, weight) for (_, part), weight in zip(fitted, weights, strict=True)]
    encoder = FeatureEncoder(
        encoders=[each for each, _ in fitted],
        weights=weights,
        joint=fit_projection(*_side_by_side(parts), dimensions, task.fingerprints) if len(parts) > 1 else None,
        relevance=max(*weights, links_are_useless(task)),
        lengths=[int(column.lengths.max()) for column in task.features],
    )
    return encoder, encoder.joined(parts)


def _fit_column(
    column: SparseColumn | EmbeddingColumn, cells: Cells, dimensions: int
) -> tuple[SparseEncoder | EmbeddingEncoder, NodeVectors]:
    task = cells.task
    if isinstance(column, EmbeddingColumn):
        projection = fit_projection(*column.rows(task), dimensions, task.fingerprints, standardise=True)
        embedding = EmbeddingEncoder(column, projection)
        return embedding, embedding.encode(cells)
    matrix = column.matrix(cells)
    is_held = np.bincount(matrix[task.known.present()].indices, minlength=matrix.shape[1]) > 0
    encoder = SparseEncoder(column, fit_term_projection(matrix, dimensions, task.fingerprints), is_held)
    return encoder, encoder.encode_matrix(matrix)


def _weighted(part: NodeVectors, weight: float) -> NodeVectors:
    part.vectors[:] *= weight
    return part._replace(terms=part.terms * weight)


def _side_by_side(parts: list[NodeVectors]) -> tuple[Callable[[Ints], Floats], Mask]:
    has_any = np.asarray(np.any([part.vectors.any(axis=1) for part in parts], axis=0))
    return lambda rows: np.hstack([part.vectors[rows] for part in parts]), has_any
