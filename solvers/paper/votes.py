"""What the known neighbours of a node say. Greedy, Division and the bounds all start from this."""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, kernel, prefetch
from ...core.graph.adjacency import Graph, weight_of
from ...core.graph.labels import BLANK


class Votes(NamedTuple):
    colour: Ints  # A known node's own colour; for a blank, the one that most neighbours have, if any.
    support: Floats  # The neighbours known to have that colour.
    blank: Floats  # The blank neighbours.


def count_votes(graph: Graph, colours: Ints, weighted: bool, own: Ints | None = None) -> Votes:
    """If the graph has only some rows, `own` has their colours."""
    own = colours if own is None else own
    weights = graph.weights if weighted else graph.weights[:0]
    return Votes(*_count(graph.indptr, graph.indices, weights, colours, own, int(colours.max(initial=0)) + 1))


@kernel
def _count(
    indptr: Ints, indices: Ints, weights: Floats, colours: Ints, own: Ints, colour_count: int
) -> tuple[Ints, Floats, Floats]:
    winner = own.copy()
    support = np.zeros(len(own))
    blank = np.zeros(len(own))
    tally = np.zeros(colour_count)
    for node in range(len(own)):
        for arc in range(indptr[node], indptr[node + 1]):
            prefetch(colours, indices[min(arc + 16, len(indices) - 1)])
            colour = colours[indices[arc]]
            if colour == BLANK:
                blank[node] += weight_of(weights, arc)
                continue
            tally[colour] += weight_of(weights, arc)
            if own[node] == BLANK and (winner[node] == BLANK or tally[colour] > tally[winner[node]]):
                winner[node] = colour
        if winner[node] != BLANK:
            support[node] = tally[winner[node]]
        for other in indices[indptr[node] : indptr[node + 1]]:
            if colours[other] != BLANK:
                tally[colours[other]] = 0
    return winner, support, blank
