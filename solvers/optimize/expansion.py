"""The expansion move: let any set of vertices switch to one colour, by one minimum cut."""

import numpy as np

from ...core.compiled import Floats, Ints, kernel
from ...core.graph.adjacency import pointers, row_of_each
from ...core.graph.labels import BLANK
from .budget import Meter
from .flow import Network, build_network, minimum_cut
from .nets import Nets


class ExpansionNetwork:
    """A flow network for some nets. A vertex on the source side of a cut takes the colour in question.

    A net of two is a pair of arcs. A larger net gets two nodes, as in Lawler's network (1973): `all`
    has an unbounded arc to each member, and each member has one to `any`. So `all` can be on the source
    side only if every member is, and `any` must be if one is.
    """

    def __init__(self, nets: Nets, meter: Meter) -> None:
        self.nets = nets
        self.meter = meter
        meter.charge(10 * len(nets.members))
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
        self.base_residual = np.zeros(len(self.network.heads))
        self.base_residual[unbounded] = np.inf

    def expand(self, colours: Ints, colour: int, largest: bool = False, reanchored: Nets | None = None) -> Ints:
        """Return the best set of vertices to switch to `colour` (Boykov, Veksler and Zabih, 2001).

        `reanchored` are the same nets with other anchors.
        """
        nets = self.nets if reanchored is None else reanchored
        residual = self.base_residual.copy()
        excess = np.zeros(len(self.network.indptr) - 1)
        _set_capacities(nets, self.network, self.own_arcs, self.all_nodes, colours, int(colour), residual, excess)
        side, steps = minimum_cut(self.network, residual, excess, largest, self.meter.stop)
        self.meter.charge(steps + 3 * len(nets.members))
        return np.flatnonzero(side[: nets.vertex_count] & (colours != colour))


@kernel
def _set_capacities(
    nets: Nets,
    network: Network,
    own_arcs: Ints,
    all_nodes: Ints,
    colours: Ints,
    colour: int,
    residual: Floats,
    excess: Floats,
) -> None:
    """A net wins its weight if all its members switch, or keeps it if it is happy now and none does."""
    indptr, members, weights, anchors, _ = nets
    opposites = network.opposites
    for net in range(len(weights)):
        start = indptr[net]
        size = indptr[net + 1] - indptr[net]
        arc = own_arcs[net]
        weight = weights[net]
        current = colours[members[start]]
        wins = anchors[net] == BLANK or anchors[net] == colour
        keeps = anchors[net] == BLANK or anchors[net] == current
        movers = mover = 0
        for pin in range(start, start + size):
            keeps &= colours[members[pin]] == current
            if colours[members[pin]] != colour:
                movers = movers + 1
                mover = members[pin]
        if movers == 1:
            excess[mover] += weight * wins - weight * keeps
        elif movers and size == 2 and (wins or keeps):
            residual[arc] = weight
            residual[opposites[arc]] = weight * (wins and keeps)
            if wins != keeps:
                excess[members[start] if wins else mover] += weight if wins else -weight
        elif movers and wins and keeps:
            residual[arc] = weight
        elif movers and size > 2:
            excess[all_nodes[net]] += weight * wins
            excess[all_nodes[net] + 1] -= weight * keeps
