"""A quick guess at the true colours, which follows the communities. It gives starts, and settles ties."""

import numpy as np

from ...core.compiled import Floats, Ints, kernel, prefetch
from ...core.graph.adjacency import Graph, weight_of
from ...core.graph.labels import BLANK
from ...core.graph.reach import UNREACHED
from ...core.graph.scores import table_of
from ...core.graph.sharded import ShardedGraph
from ..predict.diffusion import centred, mass_of
from ..predict.walks import Walks
from .budget import Budget

ENTRIES_READ = 60_000_000  # By the whole diffusion. Larger graphs get narrower tables and fewer steps.
MOST_STEPS = 12
MOST_SWEEPS = 20


def likely_colours(sharded: ShardedGraph, known: Ints, budget: Budget) -> Ints:
    """Diffuse the known colours, then let each blank join its neighbours. One that reaches none stays BLANK."""
    graph = sharded.whole()
    size = graph.node_count + len(graph.indices)
    colour_count = int(known.max()) + 1
    width = int(min(colour_count, np.clip(ENTRIES_READ // (MOST_STEPS * size), 4, 16)))
    steps = int(np.clip(ENTRIES_READ // (width * size), 2, MOST_STEPS))

    walks = Walks(sharded)
    table = seeds = table_of(known[:, None])
    for _ in range(steps):
        if not budget.stop[0]:
            table = walks.diffuse(seeds, 1, width, None if table is seeds else table)
    table = centred(table, mass_of(table, colour_count))
    colours = np.take_along_axis(table["code"], table["score"].argmax(axis=1)[:, None], axis=1)[:, 0]
    colours = np.where(known == BLANK, colours, known)
    if (colours == BLANK).any():
        nearest = sharded.nearest_known(colours != BLANK)
        colours = np.where(nearest == UNREACHED, np.int32(BLANK), colours[nearest])

    blanks = np.flatnonzero((known == BLANK) & (colours != BLANK))
    strengths = graph.strengths()
    volumes = np.bincount(colours + 1, strengths, colour_count + 1)[1:].astype(float)
    for _ in range(int(np.clip(ENTRIES_READ // (2 * size), 2, MOST_SWEEPS))):
        if budget.stop[0] or not _raise_modularity(graph, blanks, strengths, volumes, colours):
            break
    return colours


@kernel
def _raise_modularity(graph: Graph, blanks: Ints, strengths: Floats, volumes: Floats, colours: Ints) -> int:
    """Move each blank to the colour that it links to most beyond chance (Barber and Clark, 2009). Count the moves."""
    indptr, indices, weights, _ = graph
    total = max(volumes.sum(), 1e-300)
    tally = np.zeros(len(volumes))
    moves = 0
    for node in blanks:
        for arc in range(indptr[node], indptr[node + 1]):
            prefetch(colours, indices[min(arc + 16, len(indices) - 1)])
            tally[colours[indices[arc]]] += weight_of(weights, arc)
        best = colours[node]
        volumes[best] -= strengths[node]
        share = strengths[node] / total
        most = tally[best] - share * volumes[best]
        for other in indices[indptr[node] : indptr[node + 1]]:
            colour = colours[other]
            if tally[colour] > 0 and tally[colour] - share * volumes[colour] > most:
                best, most = colour, tally[colour] - share * volumes[colour]
            tally[colour] = 0
        volumes[best] += strengths[node]
        moves += best != colours[node]
        colours[node] = best
    return moves
