"""Which values each node has, as integer codes."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..compiled import Ints, Mask, kernel
from .adjacency import entries_of, pointers

BLANK = -1


class Labels(NamedTuple):
    """The value codes of each node, as compressed sparse rows. A blank node has an empty row."""

    indptr: Ints  # (nodes + 1,)
    codes: Ints  # (values held,), each below `value_count`.
    value_count: int

    def sizes(self) -> Ints:
        return np.diff(self.indptr)

    def present(self) -> Mask:
        return self.sizes() > 0

    def frequencies(self) -> Ints:
        return np.bincount(self.codes, minlength=self.value_count)

    def commonest(self, count: int) -> Ints:
        """Return the codes in use that most nodes have, the lowest on a tie."""
        frequencies = self.frequencies()
        order = np.argsort(-frequencies, kind="stable")[:count]
        return order[frequencies[order] > 0].astype(np.int32)

    def of(self, node: int) -> Ints:
        return self.codes[self.indptr[node] : self.indptr[node + 1]]

    def without(self, hidden: Mask) -> "Labels":
        sizes = self.sizes()
        return Labels(pointers(sizes * ~hidden), self.codes[np.repeat(~hidden, sizes)], self.value_count)

    def only(self, is_kept: Mask) -> "Labels":
        """Keep the values that a (value_count,) mask marks."""
        kept = is_kept[self.codes]
        return Labels(pointers(kept)[self.indptr], self.codes[kept], self.value_count)

    def with_more_values(self, count: int) -> "Labels":
        """Make room for codes that no node has."""
        return self._replace(value_count=self.value_count + count)

    def followed_by(self, others: "Labels") -> "Labels":
        """Return these rows, and then the others."""
        indptr = np.append(self.indptr, self.indptr[-1] + others.indptr[1:])
        return Labels(indptr, np.append(self.codes, others.codes), max(self.value_count, others.value_count))

    def take(self, nodes: Ints) -> "Labels":
        indptr, entries = entries_of(self.indptr, nodes)
        return Labels(indptr, self.codes[entries], self.value_count)

    def holds(self, nodes: Ints, codes: Ints) -> Mask:
        """Say for each of `codes`, which is (len(nodes), places), whether the node of its row has it."""
        return _holds(self, nodes.astype(np.int64), codes.astype(np.int64))

    def colours(self) -> Ints:
        """Return one code a node: of several, the commonest in the graph, then the lowest."""
        by_rank = self.commonest(self.value_count)
        rank = np.zeros(self.value_count, np.int32)
        rank[by_rank] = np.arange(len(by_rank))
        present = self.present()
        colours = np.full(len(present), BLANK, np.int32)
        colours[present] = by_rank[np.minimum.reduceat(rank[self.codes], self.indptr[:-1][present])]
        return colours

    def filled_with(self, ranked: Ints) -> "Labels":
        """Give each blank node the codes in its row of `ranked`, which is (nodes, places)."""
        present = self.present()
        used = (ranked != BLANK) & ~present[:, None]
        sizes = self.sizes() + used.sum(axis=1)
        codes = np.empty(sizes.sum(), np.int32)
        was_known = np.repeat(present, sizes)
        codes[was_known] = self.codes
        codes[~was_known] = ranked[used]
        return Labels(pointers(sizes), codes, self.value_count)

    def matrix(self) -> "sparse.csr_array[np.float32]":
        arrays = np.ones(len(self.codes), np.float32), self.codes.copy(), self.indptr
        return sparse.csr_array(arrays, shape=(len(self.indptr) - 1, self.value_count))


def labels_from(colours: Ints, value_count: int) -> Labels:
    present = colours != BLANK
    return Labels(pointers(present.astype(np.int32)), colours[present].astype(np.int32), value_count)


@kernel
def _holds(labels: Labels, nodes: Ints, codes: Ints) -> Mask:
    held = np.zeros(codes.shape, np.bool_)
    for row in range(len(nodes)):
        for code in labels.codes[labels.indptr[nodes[row]] : labels.indptr[nodes[row] + 1]]:
            for place in range(codes.shape[1]):
                held[row, place] |= codes[row, place] == code
    return held
