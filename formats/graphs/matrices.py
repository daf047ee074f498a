"""A SciPy sparse matrix of links, with an array of values or a frame of nodes."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy import sparse

from ...core.columns import VALUES, Column, NodeColumns
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.raw import RawGraph, check_weights
from ..source import FileSource
from .frames import Frame, is_frame

ROUNDING = 1e-6  # How far, relative to the largest weight, the two sides of a symmetric matrix may differ.


def from_matrix(matrix: Any, nodes: Any, source: FileSource) -> RawGraph:
    """Nodes go by their row. Entries are weights, and a symmetric matrix holds each link once on each side."""
    size = matrix.shape[0]
    if matrix.shape != (size, size):
        raise InputError(f"The matrix has the shape {matrix.shape}, but needs a row and a column for each node.")
    if isinstance(nodes, str | dict) or not (is_frame(nodes) or isinstance(nodes, Iterable)):
        raise InputError("A matrix needs nodes=: an array with a value for each row, or a data frame.")
    if source.weight:
        raise InputError(f"The entries of a matrix are its weights. Leave out {flag('weight')}.")
    if is_frame(nodes):
        columns = Frame(nodes, "nodes").columns(source.columns())
    elif source.evidence:
        raise InputError(f"nodes= holds only values. For --{source.evidence[0].kind.option}, give a data frame.")
    else:
        columns = NodeColumns.pack({Column(VALUES, source.property): _cells(nodes)})
    if (count := len(columns.of(VALUES)[0])) != size:
        raise InputError(f"The matrix has {size:,} rows, but nodes= has {count:,}. Give one for each row.")
    links = sparse.coo_array(matrix, copy=True)
    links.sum_duplicates()
    links.eliminate_zeros()
    weights = None
    if (links.data != 1).any():
        weights, _ = check_weights(links.data.tolist(), lambda at: f"Row {links.row[at]}, column {links.col[at]},")
        weighted = sparse.csr_array((weights, (links.row, links.col)), shape=links.shape)
        if abs(weighted - weighted.T).max() <= ROUNDING * weights.max():
            weights = weights / 2
    return RawGraph(range(size), columns, links.row, links.col, weights)


def _cells(values: Any) -> list[Any]:
    if isinstance(values, np.ndarray) and values.ndim != 1:
        raise InputError(f"nodes= has the shape {values.shape}, but needs one value, or one list, for each row.")
    if isinstance(values, np.ma.MaskedArray):
        return [
            None if hidden else value for value, hidden in zip(values.data, np.ma.getmaskarray(values), strict=True)
        ]
    for method in "to_pylist", "to_list":  # Iterating over Arrow's and Polars' arrays gives types of their own.
        if hasattr(values, method):
            return list(getattr(values, method)())
    return list(values)
