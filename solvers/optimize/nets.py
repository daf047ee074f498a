"""MHV and MHE as one problem: multiway cut in a hypergraph.

A net is a set of blank vertices that earns its weight when all have one colour, which must be the
net's anchor if it has one. For MHE the nets are the links; for MHV, the closed neighbourhoods.
"""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask, kernel, prefetch
from ...core.graph.adjacency import Graph, pointers, row_of_each
from ...core.graph.labels import BLANK
from ..objectives import Objective

CLASH = -2


class Nets(NamedTuple):
    indptr: Ints  # (nets + 1,)
    members: Ints  # (pins,): the vertices of each net.
    weights: Floats  # (nets,)
    anchors: Ints  # (nets,): a colour, or BLANK.
    vertex_count: int

    def sizes(self) -> Ints:
        return np.diff(self.indptr)

    def colours_in_play(self) -> Ints:
        """Return the anchors' colours, heaviest first. No other colour can do better than these."""
        anchored = self.anchors != BLANK
        weight = np.bincount(self.anchors[anchored], self.weights[anchored])
        return np.argsort(-weight, kind="stable")[: np.count_nonzero(weight)].astype(np.int32)

    def keeping(self, kept: Mask) -> "Nets":
        """Return the same nets with only the members that `kept` marks. Some may then be empty."""
        return self._replace(indptr=pointers(kept)[self.indptr], members=self.members[kept])

    def value(self, colours: Ints) -> float:
        return float(self.weights[happy_nets(self, colours)].sum())


def nets_of(graph: Graph, objective: Objective) -> Nets:
    """Return the nets of a graph in which no vertex is known yet."""
    owners = row_of_each(graph.indptr)
    if objective.counts_links:
        weights = graph.arc_weights()
        arcs = np.flatnonzero((owners < graph.indices) & (weights > 0))
        members = np.column_stack([owners[arcs], graph.indices[arcs]]).ravel()
        indptr = np.arange(len(arcs) + 1) * 2
        weights = weights[arcs]
    else:
        everyone = np.arange(graph.node_count + 1)
        members = np.insert(graph.indices, graph.indptr[:-1], everyone[:-1])
        indptr = graph.indptr + everyone
        weights = np.ones(graph.node_count)
    return Nets(indptr, members, weights, np.full(len(weights), BLANK, np.int32), graph.node_count)


def restrict(nets: Nets, colours: Ints, free: Ints, among: Ints | None = None) -> tuple[Nets, float]:
    """Fix every vertex but `free` at its colour. Return what is left to decide, and the weight already won.

    `free[i]` becomes vertex `i`. If `among` is given, only those nets are looked at.
    """
    states = colours.astype(np.int32)
    states[free] = -1 - np.arange(len(free))
    among = np.arange(len(nets.weights)) if among is None else among.astype(np.int64, copy=False)
    indptr, members, kept, anchors, won = _restrict(nets, states, among)
    return Nets(indptr, members, nets.weights[kept], anchors, len(free)), won


@kernel
def _restrict(nets: Nets, states: Ints, among: Ints) -> tuple[Ints, Ints, Ints, Ints, float]:
    """A state is a fixed colour or, if negative, the complement of a free vertex's new number."""
    rows, old_members, weights, old_anchors, _ = nets
    pin_count = 0
    for net in among:
        pin_count += rows[net + 1] - rows[net]
    indptr = np.zeros(len(among) + 1, np.int64)
    members = np.empty(pin_count, np.int32)
    kept = np.empty(len(among), np.int64)
    anchors = np.empty(len(among), np.int32)
    count = 0
    won = 0.0
    for net in among:
        anchor = old_anchors[net]
        end = indptr[count]
        for pin in range(rows[net], rows[net + 1]):
            prefetch(states, old_members[min(pin + 16, len(old_members) - 1)])
            state = states[old_members[pin]]
            if state < 0:
                members[end] = -1 - state
                end += 1
            elif anchor == BLANK:
                anchor = state
            elif anchor != state:
                anchor = CLASH
                break
        if anchor != CLASH and end == indptr[count]:
            won += weights[net]
        elif anchor != CLASH:
            kept[count] = net
            anchors[count] = anchor
            count += 1
            indptr[count] = end
    return indptr[: count + 1], members[: indptr[count]], kept[:count], anchors[:count], won


@kernel
def happy_nets(nets: Nets, colours: Ints) -> Mask:
    indptr, members, _, anchors, _ = nets
    happy = np.empty(len(anchors), np.bool_)
    for net in range(len(anchors)):
        colour = colours[members[indptr[net]]]
        alike = anchors[net] == BLANK or anchors[net] == colour
        for pin in range(indptr[net] + 1, indptr[net + 1]):
            alike &= colours[members[pin]] == colour
        happy[net] = alike
    return happy


@kernel
def components(nets: Nets) -> Ints:
    """Return for each vertex the lowest vertex that nets connect it to, by union-find."""
    parent = np.arange(nets.vertex_count).astype(np.int32)
    for net in range(len(nets.anchors)):
        root = 0
        for pin in range(nets.indptr[net], nets.indptr[net + 1]):
            other = nets.members[pin]
            while parent[other] != other:
                parent[other] = parent[parent[other]]
                other = parent[other]
            if pin > nets.indptr[net]:
                parent[max(root, other)] = min(root, other)
                other = min(root, other)
            root = other
    for vertex in range(len(parent)):
        parent[vertex] = parent[parent[vertex]]
    return parent
