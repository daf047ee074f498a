"""Maximum flow on a network that is built once and cut thousands of times.

Libraries rebuild their network for each call; `benchmarks/run.py flow` measures what that costs.
"""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask, kernel, prefetch

UNSEEN = -1


class Network(NamedTuple):
    """Arcs in compressed rows, each with its opposite arc. Source and sink are implicit in the excess."""

    indptr: Ints
    heads: Ints
    opposites: Ints


def build_network(node_count: int, tails: Ints, heads: Ints) -> tuple[Network, Ints]:
    """Return the network with both arcs of each pair, and where each pair's forward arc stands."""
    indptr, ordered, opposites, forward = _arrange(node_count, tails.astype(np.int32), heads.astype(np.int32))
    return Network(indptr, ordered, opposites), forward


@kernel
def _arrange(node_count: int, tails: Ints, heads: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    indptr = np.zeros(node_count + 2, np.int32)
    for pair in range(len(tails)):
        indptr[tails[pair] + 2] += 1
        indptr[heads[pair] + 2] += 1
    for node in range(node_count):
        indptr[node + 2] += indptr[node + 1]
    ordered = np.empty(2 * len(tails), np.int32)
    opposites = np.empty(2 * len(tails), np.int32)
    forward = np.empty(len(tails), np.int32)
    for pair in range(len(tails)):
        there, back = indptr[tails[pair] + 1], indptr[heads[pair] + 1]
        indptr[tails[pair] + 1] += 1
        indptr[heads[pair] + 1] += 1
        ordered[there] = heads[pair]
        ordered[back] = tails[pair]
        opposites[there] = back
        opposites[back] = there
        forward[pair] = there
    return indptr[:-1], ordered, opposites, forward


def minimum_cut(network: Network, residual: Floats, excess: Floats, largest: bool, stop: Ints) -> tuple[Mask, int]:
    """Return the source side of the smallest or largest minimum cut, and the steps taken.

    `residual` starts as each arc's capacity; `excess` is a node's supply if positive and its demand if negative.
    Both are used up. If `stop` is set meanwhile, the side is empty.
    """
    levels = np.empty(len(excess), np.int32)
    steps = _dinic(network, residual, excess, levels, stop)
    if stop[0]:
        return np.zeros(len(excess), bool), steps
    if largest:
        return ~_reaches_demand(network, residual, excess), steps + len(residual)
    return levels != UNSEEN, steps


@kernel
def _dinic(network: Network, residual: Floats, excess: Floats, levels: Ints, stop: Ints) -> int:
    """Dinic's algorithm (1970), except that a phase serves demand at several depths, which saves most phases."""
    queue = np.empty(len(excess), np.int32)
    path = np.empty(len(excess), np.int32)
    next_arc = np.empty(len(excess), np.int32)
    sources = tail = steps = 0
    for node in range(len(excess)):
        levels[node] = UNSEEN
        queue[sources] = node
        sources += excess[node] > 0
    while not stop[0]:
        for index in range(tail):
            levels[queue[index]] = UNSEEN
        left = 0
        for index in range(sources):
            queue[left] = queue[index]
            left += excess[queue[left]] > 0
        sources = left
        tail, found, scanned = _build_levels(network, residual, excess, levels, next_arc, queue, sources)
        steps += 3 * scanned
        if not found:
            break
        for index in range(sources):
            if not stop[0]:
                _augment(network, residual, excess, levels, next_arc, path, queue[index])
    return steps + len(excess)


@kernel
def _build_levels(
    network: Network, residual: Floats, excess: Floats, levels: Ints, next_arc: Ints, queue: Ints, sources: int
) -> tuple[int, bool, int]:
    """Search breadth first from the supply, until ample demand is in sight or nothing more is."""
    indptr, heads, _ = network
    supply = demand = 0.0
    for index in range(sources):
        levels[queue[index]] = 0
        next_arc[queue[index]] = indptr[queue[index]]
        supply += excess[queue[index]]
    head = 0
    tail = sources
    scanned = 0
    while head < tail and demand < 4 * supply:
        node = queue[head]
        ahead = indptr[queue[min(head + 6, tail - 1)]]
        prefetch(heads, ahead)
        prefetch(residual, ahead)
        head += 1
        scanned += indptr[node + 1] - indptr[node]
        for arc in range(indptr[node], indptr[node + 1]):
            other = heads[arc]
            if levels[other] == UNSEEN and residual[arc] > 0:
                levels[other] = levels[node] + 1
                next_arc[other] = indptr[other]
                queue[tail] = other
                tail += 1
                demand -= excess[other]
    return tail, demand > 0, scanned


@kernel
def _augment(
    network: Network, residual: Floats, excess: Floats, levels: Ints, next_arc: Ints, path: Ints, source: int
) -> None:
    """Send one node's supply down the layers, depth first, until it is gone or blocked."""
    indptr, heads, opposites = network
    node = source
    depth = 0
    while excess[source] > 0:
        if excess[node] < 0:
            amount = min(excess[source], -excess[node])
            for step in range(depth):
                amount = min(amount, residual[path[step]])
            excess[source] -= amount
            excess[node] += amount
            for step in range(depth - 1, -1, -1):
                residual[path[step]] -= amount
                residual[opposites[path[step]]] += amount
                if residual[path[step]] <= 0:
                    node = heads[opposites[path[step]]]
                    depth = step
            continue
        arc = next_arc[node]
        end = indptr[node + 1]
        while arc < end and (levels[heads[arc]] != depth + 1 or residual[arc] <= 0):
            arc += 1
        next_arc[node] = arc
        if arc < end:
            path[depth] = arc
            node = heads[arc]
            depth = depth + 1
        elif depth:
            levels[node] = UNSEEN
            depth -= 1
            node = heads[path[depth - 1]] if depth else source
        else:
            return


@kernel
def _reaches_demand(network: Network, residual: Floats, excess: Floats) -> Mask:
    indptr, heads, opposites = network
    reaches = np.empty(len(excess), np.bool_)
    queue = np.empty(len(excess) + 1, np.int32)
    head = tail = 0
    for node in range(len(excess)):
        reaches[node] = excess[node] < 0
        queue[tail] = node
        tail += reaches[node]
    while head < tail:
        for arc in range(indptr[queue[head]], indptr[queue[head] + 1]):
            if not reaches[heads[arc]] and residual[opposites[arc]] > 0:
                reaches[heads[arc]] = True
                queue[tail] = heads[arc]
                tail += 1
        head += 1
    return reaches
