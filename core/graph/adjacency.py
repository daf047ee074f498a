"""The links of a graph, as compressed sparse rows."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..compiled import Floats, Ints, Mask, inlined, kernel

OUTGOING = 1
INCOMING = 2


class Graph(NamedTuple):
    """A simple undirected graph. Each link stands as two arcs, and each row is sorted."""

    indptr: Ints  # (nodes + 1,)
    indices: Ints  # (arcs,)
    weights: Floats  # (arcs,), or empty when every link weighs 1, which saves 16 bytes a link.
    directions: Ints  # (arcs,): OUTGOING, INCOMING or both: which way the source gave the link.

    @property
    def node_count(self) -> int:
        return len(self.indptr) - 1

    @property
    def link_count(self) -> int:
        return len(self.indices) // 2

    def degrees(self) -> Ints:
        return np.diff(self.indptr)

    def arc_weights(self) -> Floats:
        return self.weights if len(self.weights) else np.ones(len(self.indices))

    def strengths(self) -> Floats:
        """Return the total weight at each node."""
        return row_sums(self.indptr, self.weights) if len(self.weights) else self.degrees().astype(float)

    def take(self, rows: Ints) -> "Graph":
        """Return just these rows. Their links still lead to the nodes of the whole graph."""
        indptr, arcs = entries_of(self.indptr, rows)
        weights = self.weights[arcs] if len(self.weights) else self.weights
        return Graph(indptr, self.indices[arcs], weights, self.directions[arcs]).frozen()

    def frozen(self) -> "Graph":
        """Make the arrays read-only, which is the one type that kernels are compiled for."""
        for array in self:
            array.flags.writeable = False
        return self

    def matrix(self) -> "sparse.csr_array[np.float64]":
        arrays = self.arc_weights().astype(np.float64), self.indices, self.indptr
        return sparse.csr_array(arrays, shape=(self.node_count, self.node_count))


def build_graph(node_count: int, sources: Ints, targets: Ints, weights: Floats | None = None) -> Graph:
    """Merge repeated and opposite links, summing their weights, and drop self links.

    >>> build_graph(3, np.array([0, 1, 2]), np.array([1, 0, 2]), np.array([2.0, 3.0, 9.0])).weights
    array([5., 5.])
    """
    sources, targets = np.asarray(sources, np.int32), np.asarray(targets, np.int32)
    forward = sparse.csr_array((sources != targets, (sources, targets)), shape=(node_count, node_count))
    forward.eliminate_zeros()
    outgoing = forward.astype(np.int8, copy=False)
    incoming = outgoing.T.tocsr()
    incoming.data *= INCOMING
    both = outgoing + incoming
    indptr, indices = both.indptr.astype(np.int64), both.indices.astype(np.int32, copy=False)
    sums = np.zeros(0 if weights is None else len(indices))
    if weights is not None:
        # Adding in sorted order keeps rounding independent of the order in which links arrived.
        order = np.argsort(weights)
        _add_weights(indptr, indices, sources[order], targets[order], weights[order].astype(float), sums)
    return Graph(indptr, indices, sums, both.data).frozen()


@kernel
def _add_weights(indptr: Ints, indices: Ints, sources: Ints, targets: Ints, weights: Floats, sums: Floats) -> None:
    for link in range(len(sources)):
        if sources[link] != targets[link]:
            for node, other in ((sources[link], targets[link]), (targets[link], sources[link])):
                row = indices[indptr[node] : indptr[node + 1]]
                sums[indptr[node] + np.searchsorted(row, other)] += weights[link]


@inlined
def weight_of(weights: Floats, arc: int) -> float:
    return weights[arc] if len(weights) else 1.0


def row_of_each(indptr: Ints) -> Ints:
    """Return the row that each stored entry belongs to."""
    return np.repeat(np.arange(len(indptr) - 1, dtype=np.int32), np.diff(indptr))


def row_sums(indptr: Ints, entries: Floats) -> Floats:
    return np.bincount(row_of_each(indptr), entries, len(indptr) - 1).astype(float, copy=False)


def pointers(lengths: Ints | Mask) -> Ints:
    """Return the CSR row pointers for rows of these lengths."""
    indptr = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=indptr[1:])
    return indptr


def entries_of(indptr: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """Return the row pointers of just these rows, and the positions of their entries."""
    lengths = indptr[rows + 1] - indptr[rows]
    chosen = pointers(lengths)
    return chosen, np.repeat(indptr[rows] - chosen[:-1], lengths) + np.arange(chosen[-1])
