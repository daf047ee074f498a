"""Which nodes have a path to a known value."""

import numpy as np

from ..compiled import Ints, Mask, kernel, prefetch
from .adjacency import Graph

UNREACHED = -1


def nearest_known(graph: Graph, known: Mask) -> Ints:
    """Return each node's nearest known node, the first of several, or UNREACHED."""
    return search(graph, known, False)


@kernel
def search(graph: Graph, known: Mask, counts_links: bool) -> Ints:
    """Search breadth first from all known nodes at once, and return the nearest of them or its distance."""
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


@kernel
def least_neighbour(graph: Graph, nodes: Ints, found: Ints) -> Ints:
    """One level of that search, for the rows of `nodes`: the least entry of `found` beside each unreached one."""
    least = np.full(len(nodes), UNREACHED, np.int32)
    for row in range(len(nodes)):
        if found[nodes[row]] == UNREACHED:
            for other in graph.indices[graph.indptr[row] : graph.indptr[row + 1]]:
                if found[other] != UNREACHED and (least[row] == UNREACHED or found[other] < least[row]):
                    least[row] = found[other]
    return least
