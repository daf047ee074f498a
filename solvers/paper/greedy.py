"""Greedy-MHV: give every blank the one colour that leaves the graph happiest."""

import numpy as np

from ...core.compiled import Floats, Ints, kernel
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
from ..objectives import Objective
from .votes import count_votes


def greedy(graph: Graph, objective: Objective, known: Ints) -> Ints:
    """Return a colouring within 1/k of the optimum for MHV, SoftMHV and HardMHV. O(n + m) for any k.

    One pass finds what each colour would gain over the nodes that are happy whichever is chosen.

    >>> from ...core.graph.adjacency import build_graph
    >>> path = build_graph(4, np.array([0, 1, 2]), np.array([1, 2, 3]))
    >>> greedy(path, Objective("mhv"), np.array([0, 1, BLANK, BLANK], np.int32)).tolist()
    [0, 1, 1, 1]
    """
    votes = count_votes(graph, known, weighted=objective.counts_links)
    present = known != BLANK
    if objective.counts_links:
        gains = np.bincount(known[present], votes.blank[present]).astype(float)
    else:
        needs = objective.needs(graph.degrees())
        helped = present & (votes.support < needs) & (votes.support + votes.blank >= needs)
        gains = np.bincount(known[helped], minlength=known.max() + 1).astype(float)
        _add_blank_gains(graph, known, needs - votes.blank, gains)
    gains[np.bincount(known[present]) == 0] = -1
    return np.where(present, known, np.int32(gains.argmax()))


@kernel
def _add_blank_gains(graph: Graph, known: Ints, lacking: Floats, gains: Floats) -> None:
    """Credit each colour with the blanks that it would make happy through their known neighbours."""
    tally = np.zeros(len(gains), np.int32)
    for node in range(len(known)):
        if known[node] == BLANK and lacking[node] > 0:
            neighbours = graph.indices[graph.indptr[node] : graph.indptr[node + 1]]
            for other in neighbours:
                if known[other] != BLANK:
                    tally[known[other]] += 1
                    gains[known[other]] += tally[known[other]] == lacking[node]
            for other in neighbours:
                if known[other] != BLANK:
                    tally[known[other]] = 0
