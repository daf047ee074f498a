"""Which nodes have a path to a known value."""

import numpy as np

from ..compiled import Ints, Mask, kernel, prefetch
from .adjacency import Graph

UNREACHED = -1


def nearest_known(graph: Graph, known: Mask) -> Ints:
    """Return each node's nearest known node, or UNREACHED."""
    return _search(graph, known, False)


def distances_from(graph: Graph, known: Mask) -> Ints:
    """Return each node's number of links from the nearest known node, or UNREACHED."""
    return _search(graph, known, True)


@kernel
def _search(graph: Graph, known: Mask, counts_links: bool) -> Ints:
    """Breadth first, from all known nodes at once."""
    indptr, indices = graph.indptr, graph.indices
    nearest = np.full(len(known), UNREACHED, np.int32)
    queue = np.empty(len(known), np.int32)
    head = tail = 0
    for node in range(len(known)):
        if known[node]:
            nearest[node] = 0 if counts_links else node
            queue[tail] = node
            tail += 1
    while head < tail < len(known):
        node = queue[head]
        prefetch(indptr, queue[min(head + 16, tail - 1)])
        prefetch(indices, indptr[queue[min(head + 8, tail - 1)]])
        head += 1
        for other in indices[indptr[node] : indptr[node + 1]]:
            if nearest[other] == UNREACHED:
                nearest[other] = nearest[node] + counts_links
                queue[tail] = other
                tail += 1
    return nearest


def reached_from(graph: Graph, known: Mask) -> Mask:
    return np.asarray(nearest_known(graph, known) != UNREACHED)
