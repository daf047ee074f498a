"""Recolouring a node or a whole region, with the gain found from the neighbours alone."""

from typing import NamedTuple

from ...core.compiled import Ints, Mask, inlined
from ...core.graph.adjacency import Graph


class Colouring(NamedTuple):
    """A node is happy when `agreeing`, its neighbours of its own colour, reach its `needs`."""

    graph: Graph
    needs: Ints
    is_blank: Mask
    likely: Ints
    colours: Ints
    agreeing: Ints


@inlined
def gain_of(colouring: Colouring, node: int, new: int, pull: float) -> float:
    """Return the gain in happy nodes. An unhappy one counts `pull` over the neighbours that it lacks."""
    graph, needs, _, _, colours, agreeing = colouring
    old = colours[node]
    gain = 0.0
    joined = 0
    for other in graph.indices[graph.indptr[node] : graph.indptr[node + 1]]:
        change = int(colours[other] == new) - int(colours[other] == old)
        if change:
            joined += change > 0
            gain += _worth(agreeing[other] + change, needs[other], pull) - _worth(agreeing[other], needs[other], pull)
    return gain + _worth(joined, needs[node], pull) - _worth(agreeing[node], needs[node], pull)


@inlined
def _worth(agreeing: int, need: int, pull: float) -> float:
    return 1.0 if agreeing >= need else pull / (need - agreeing)


@inlined
def recolour(colouring: Colouring, node: int, new: int) -> None:
    graph, _, _, _, colours, agreeing = colouring
    old = colours[node]
    joined = 0
    for other in graph.indices[graph.indptr[node] : graph.indptr[node + 1]]:
        joined += colours[other] == new
        agreeing[other] += int(colours[other] == new) - int(colours[other] == old)
    colours[node] = new
    agreeing[node] = joined


@inlined
def paint_region(
    colouring: Colouring, seed: int, new: int, most: int, one_community: bool, pull: float, region: Ints
) -> tuple[int, float]:
    """Recolour up to `most` connected blanks of the seed's colour, nearest first. Return their count and the gain.

    They are listed in `region`, so that the caller can undo it. With `one_community`, they share a likely colour too.
    """
    graph, _, is_blank, likely, colours, _ = colouring
    old = colours[seed]
    gain = gain_of(colouring, seed, new, pull)
    recolour(colouring, seed, new)
    region[0] = seed
    count, head = 1, 0
    while head < count < most:
        for other in graph.indices[graph.indptr[region[head]] : graph.indptr[region[head] + 1]]:
            belongs = colours[other] == old and is_blank[other] and (not one_community or likely[other] == likely[seed])
            if belongs and count < most:
                gain += gain_of(colouring, other, new, pull)
                recolour(colouring, other, new)
                region[count] = other
                count += 1
        head += 1
    return count, gain
