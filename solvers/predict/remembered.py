"""Rows of scores that a model remembers for some nodes, by their fingerprint. Any node may be linked to those."""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Ints
from ...core.graph.adjacency import pointers
from ...core.graph.scores import Table, frozen_rows
from ...core.text.hashing import find_sorted
from .blocks import Block

MOST_REMEMBERED = 2**18


class Remembered(NamedTuple):
    fingerprints: Ints  # Sorted.
    table: Table  # A row for each of those.

    def around(self, block: Block) -> Table:
        """Return the weighted sum of the rows of each node's neighbours."""
        indptr, neighbours, weights = block.links
        places = find_sorted(self.fingerprints, block.tables.fingerprints[neighbours])
        is_kept = places >= 0
        links = frozen_rows(pointers(is_kept)[indptr], places[is_kept], weights[is_kept] if len(weights) else weights)
        return block.tables.product(links, self.table)


def in_order_of_fingerprint(nodes: Ints, fingerprints: Ints) -> Ints:
    return nodes[np.unique(fingerprints[nodes], return_index=True)[1]]
