"""Shrinking a problem without losing its optimum, and splitting what is left into independent parts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.compiled import Ints
from ...core.graph.adjacency import entries_of
from ...core.graph.labels import BLANK
from .budget import STEPS_A_UNIT, Meter
from .moves import ANYWHERE, NEARBY, LocalSearch
from .nets import Nets, components, restrict

WORTH_REPEATING = 0.1  # The share of the vertices that a pass must fix to earn another.
TRIAL_STEPS = STEPS_A_UNIT / 4  # After these, a pass that is not on course for that share ends.
CUT_ANYWHERE_BELOW = 1_500_000  # Members × colours. Past this, isolating cuts stay near their anchors.


class Reduced(NamedTuple):
    """The undecided rest of a problem. Its vertex `i` is `vertices[i]` of the graph."""

    nets: Nets
    vertices: Ints
    won: float

    def without(self, settled: Ints, colours: Ints) -> "Reduced":
        free = np.setdiff1d(np.arange(len(self.vertices)), settled, assume_unique=True)
        nets, won = restrict(self.nets, colours[self.vertices], free)
        return Reduced(nets, self.vertices[free], self.won + won)


def isolate(local_search: LocalSearch, colour: int, reach: int) -> Ints:
    """Return the largest side of a minimum cut between one colour's anchors and all the others.

    Giving that side the colour makes no colouring worse (Dahlhaus and others, 1994). The proof
    compares the side only with its own subsets, so it also holds for the best cut within a region.
    """
    nets = local_search.nets
    other = np.int32(colour + 1)
    anchors = np.where((nets.anchors == colour) | (nets.anchors == BLANK), nets.anchors, other)
    return local_search.expand(np.full(nets.vertex_count, other), colour, reach, True, nets._replace(anchors=anchors))


def shrink(reduced: Reduced, colours: Ints, meter: Meter) -> Reduced:
    """Settle what isolating cuts prove, writing it into `colours`. Settled vertices end further nets."""
    while not meter.spent:
        local_search = LocalSearch(reduced.nets, meter)
        palette = reduced.nets.colours_in_play()
        settled = np.zeros(len(reduced.vertices), bool)
        for rank, colour in enumerate(palette.tolist()):
            is_futile = meter.steps > TRIAL_STEPS and settled.mean() < WORTH_REPEATING * rank / len(palette)
            if meter.spent or is_futile:
                break
            # The commonest colour settles the most, so it may cut widely even where the others may not.
            cost = len(reduced.nets.members) * (len(palette) if rank else 1)
            side = isolate(local_search, colour, NEARBY if cost > CUT_ANYWHERE_BELOW else ANYWHERE)
            side = side[~settled[side]]
            colours[reduced.vertices[side]] = colour
            settled[side] = True
        if settled.any():
            reduced = reduced.without(np.flatnonzero(settled), colours)
        if settled.sum() <= WORTH_REPEATING * len(settled):
            break
    return reduced


def split(nets: Nets) -> Iterator[tuple[Ints, Ints, Nets]]:
    """Yield the vertices, the net numbers and the renumbered nets of each component, smallest first."""
    roots = components(nets)
    net_roots = roots[nets.members[nets.indptr[:-1]]]
    by_root = np.argsort(roots, kind="stable")
    nets_by_root = np.argsort(net_roots, kind="stable")
    sizes = np.bincount(roots)
    net_counts = np.bincount(net_roots)
    ends = np.cumsum(sizes)
    net_ends = np.cumsum(net_counts)
    numbers = np.empty(len(roots), np.int32)
    numbers[by_root] = np.arange(len(roots)) - (ends - sizes)[roots[by_root]]
    for root in np.argsort(net_counts, kind="stable")[np.count_nonzero(net_counts == 0) :]:
        vertices = by_root[ends[root] - sizes[root] : ends[root]]
        own = nets_by_root[net_ends[root] - net_counts[root] : net_ends[root]]
        indptr, pins = entries_of(nets.indptr, own)
        yield (
            vertices,
            own,
            Nets(indptr, numbers[nets.members[pins]], nets.weights[own], nets.anchors[own], len(vertices)),
        )
