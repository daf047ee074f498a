"""The two questions about nets that one minimum cut answers: the best expansion, and the isolating cut."""

import numpy as np

from ..compiled import Floats, Ints, Mask, inlined, kernel
from ..graph.adjacency import pointers, row_of_each
from ..graph.labels import BLANK
from .flow import Network, build_network, minimum_cut
from .nets import Nets


class Cutter:
    """A flow network for some nets. A vertex on the source side of a cut takes the colour in question.

    A net of two is a pair of arcs. A larger net gets two nodes, as in Lawler's network (1973): `all`
    has an unbounded arc to each member, and each member has one to `any`. So `all` can be on the source
    side only if every member is, and `any` must be if one is.
    """

    def __init__(self, nets: Nets, stop: Ints) -> None:
        self.nets, self.stop, self.steps = nets, stop, 0
        sizes = nets.sizes()
        large = sizes > 2
        self.all_nodes = (nets.vertex_count + 2 * (np.cumsum(large) - 1)).astype(np.int32)
        pairs = nets.indptr[:-1][sizes == 2]
        members = nets.members[np.repeat(large, sizes)]
        all_nodes = self.all_nodes[large]
        owners = all_nodes[row_of_each(pointers(sizes[large]))]
        tails = np.concatenate([nets.members[pairs], all_nodes + 1, owners, members])
        heads = np.concatenate([nets.members[pairs + 1], all_nodes, members, owners + 1])
        self.network, forward = build_network(nets.vertex_count + 2 * len(all_nodes), tails, heads)
        self.own_arcs = np.zeros(len(sizes), np.int32)
        self.own_arcs[sizes == 2], self.own_arcs[large], unbounded = np.split(
            forward, [len(pairs), len(pairs) + len(all_nodes)]
        )
        self.empty_room = np.zeros(len(self.network.heads))
        self.empty_room[unbounded] = np.inf

    def expand(self, colours: Ints, colour: int, largest: bool = False) -> Mask:
        """Return the best set of vertices to switch to `colour` (Boykov, Veksler and Zabih, 2001)."""
        return self._cut(self.nets, colours, colour, largest) & (colours != colour)

    def isolate(self, colour: int, weights: Floats | None = None) -> Mask:
        """Return the largest side of a minimum cut between this colour's anchors and all the others."""
        other = np.int32(colour + 1)
        anchors = np.where((self.nets.anchors == colour) | (self.nets.anchors == BLANK), self.nets.anchors, other)
        two_colours = self.nets._replace(anchors=anchors, weights=self.nets.weights if weights is None else weights)
        return self._cut(two_colours, np.full(self.nets.vertex_count, other), colour, largest=True)

    def _cut(self, nets: Nets, colours: Ints, colour: int, largest: bool) -> Mask:
        room, excess = self.empty_room.copy(), np.zeros(len(self.network.indptr) - 1)
        _set_capacities(nets, self.network, self.own_arcs, self.all_nodes, colours, int(colour), room, excess)
        side, steps = minimum_cut(self.network, room, excess, largest, self.stop)
        self.steps += steps + 2 * len(nets.members) + 5_000
        return side[: nets.vertex_count]


@kernel
def _set_capacities(
    nets: Nets, network: Network, own_arcs: Ints, all_nodes: Ints, colours: Ints, colour: int, room: Floats, excess: Floats
) -> None:
    """A net wins its weight if all its members switch, or keeps it if it is happy now and none does."""
    indptr, members, weights, anchors, _ = nets
    opposites = network.opposites
    for net in range(len(weights)):
        start, size, arc = indptr[net], indptr[net + 1] - indptr[net], own_arcs[net]
        first, last = members[start], members[start + size - 1]
        wins, keeps = _stakes(members, start, size, anchors[net], colours, colour)
        weight = weights[net]
        if wins and keeps and size > 1:
            room[arc] = weight
            if size == 2:
                room[opposites[arc]] = weight
        elif size > 2:
            excess[all_nodes[net]] += weight * wins
            excess[all_nodes[net] + 1] -= weight * keeps
        elif wins != keeps:
            excess[first if wins else last] += weight if wins else -weight
            if size == 2:
                room[arc] = weight
    for vertex in range(len(colours)):
        if colours[vertex] == colour:
            excess[vertex] = np.inf


@inlined
def _stakes(members: Ints, start: int, size: int, anchor: int, colours: Ints, colour: int) -> tuple[bool, bool]:
    current = colours[members[start]]
    keeps = current != colour and (anchor == BLANK or anchor == current)
    for pin in range(start + 1, start + size):
        keeps &= colours[members[pin]] == current
    return anchor == BLANK or anchor == colour, keeps
