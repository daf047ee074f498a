"""Growth-MHV, Growth-SoftMHV and Growth-HardMHV, which differ only in how many neighbours must agree."""

import numpy as np

from ...core.compiled import Ints, Mask, inlined, kernel, prefetch
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
from ..objectives import Objective

# The queues, in the paper's order of priority: P-vertices, then L_h, then L_u.
COLOURED, FRONTIER, HOPELESS = range(3)


def growth(graph: Graph, objective: Objective, known: Ints) -> Ints:
    """Grow the colour classes, always making a node happy if one can be. Unreached nodes stay BLANK.

    A node that can no longer be happy never recovers. So its type is worked out once, when it
    leaves a queue, and the whole run is O(n + m). Known nodes of low degree go first: they use up
    the fewest blanks. For MHV the result is within 1/(Δ(Δ−1)(Δ+1)) of the optimum.
    """
    degrees = graph.degrees()
    seeds = np.flatnonzero(known != BLANK)
    seeds = seeds[np.argsort(degrees[seeds], kind="stable")]
    colours = known.copy()
    _grow(graph.indptr, graph.indices, objective.needs(degrees), seeds, colours, int(known.max()) + 1)
    return colours


@kernel
def _grow(indptr: Ints, indices: Ints, needs: Ints, seeds: Ints, colours: Ints, colour_count: int) -> None:
    queues = np.empty((3, len(colours)), np.int32)
    heads, tails = np.zeros(3, np.int64), np.zeros(3, np.int64)
    seen: Mask = colours != BLANK
    tally = np.zeros(colour_count, np.int32)
    for node in seeds:
        _push(queues, tails, COLOURED, node)
    while True:
        queue = COLOURED
        while queue <= HOPELESS and heads[queue] == tails[queue]:
            queue += 1
        if queue > HOPELESS:
            return
        node = queues[queue, heads[queue]]
        heads[queue] += 1
        prefetch(indices, indptr[queues[queue, min(heads[queue] + 4, tails[queue] - 1)]])
        if queue != COLOURED and colours[node] != BLANK:
            continue
        neighbours = indices[indptr[node] : indptr[node + 1]]
        colour, agreeing, blank = _survey(neighbours, colours, colours[node], tally)
        lacking = needs[node] - agreeing
        if queue == FRONTIER and lacking > blank:
            _push(queues, tails, HOPELESS, node)
        elif queue != COLOURED:
            colours[node] = colour  # It is now the only P-vertex, so its neighbours are next.
            _push(queues, tails, COLOURED, node)
        elif blank:
            wanted = lacking if lacking <= blank else 0
            for other in neighbours:
                if colours[other] == BLANK and wanted > 0:
                    colours[other] = colour
                    wanted -= 1
                    _push(queues, tails, COLOURED, other)
                elif not seen[other]:
                    _push(queues, tails, FRONTIER, other)
                seen[other] = True


@inlined
def _push(queues: Ints, tails: Ints, queue: int, node: int) -> None:
    queues[queue, tails[queue]] = node
    tails[queue] += 1


@inlined
def _survey(neighbours: Ints, colours: Ints, own: int, tally: Ints) -> tuple[int, int, int]:
    """Return the node's colour, or else the commonest around it; how many have it; and how many are blank."""
    best = own
    blank = 0
    for other in neighbours:
        colour = colours[other]
        if colour == BLANK:
            blank += 1
        else:
            tally[colour] += 1
            if own == BLANK and (best == BLANK or tally[colour] > tally[best]):
                best = colour
    agreeing = tally[best]
    for other in neighbours:
        if colours[other] != BLANK:
            tally[colours[other]] = 0
    return best, agreeing, blank
