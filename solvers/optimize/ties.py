"""Choosing among equally happy colourings: the one of the earlier run, or else the likelier one."""

import numpy as np

from ...core.compiled import Ints, kernel
from ...core.graph.adjacency import Graph, weight_of
from ...core.graph.labels import BLANK
from ..objectives import Objective, colour_agreement
from .moves import fuse
from .nets import nets_of
from .regions import Colouring, paint_region, recolour

NODES_VISITED = 1_000_000  # By all passes together. A large graph gets one.
MOST_PASSES = 20


def prefer(graph: Graph, objective: Objective, colours: Ints, preferred: Ints) -> Ints:
    """Take the preferred colouring in each region where it is as happy."""
    gains = None
    if objective.has_threshold:
        happy = [colour_agreement(graph, option).happy(graph, objective) for option in (preferred, colours)]
        gains = happy[0].astype(float) - happy[1]
    return fuse(nets_of(graph, objective), colours, preferred, gains)


def prefer_likely(graph: Graph, objective: Objective, known: Ints, colours: Ints, likely: Ints) -> Ints:
    """Give blanks their likely colours where that loses nothing: all at once, by communities, then one by one."""
    colours = prefer(graph, objective, colours, likely)
    needs = np.zeros(len(colours), np.int64) if objective.counts_links else objective.needs(graph.degrees())
    agreeing = colour_agreement(graph, colours).agreeing
    colouring = Colouring(graph, needs.astype(np.int64), known == BLANK, likely, colours, agreeing)
    for _ in range(int(np.clip(NODES_VISITED // len(colours), 1, MOST_PASSES))):
        by_community = _paint_likely(colouring, len(colours), objective.counts_links)
        if not by_community + _paint_likely(colouring, 1, objective.counts_links):
            break
    return colours


@kernel
def _paint_likely(colouring: Colouring, most: int, counts_links: bool) -> int:
    """Try each region of up to `most` nodes once. Return how many nodes took their likely colour."""
    graph, _, _, likely, colours, _ = colouring
    region = np.empty(len(colours), np.int32)
    tried = np.zeros(len(colours), np.bool_)
    inside = np.zeros(len(colours), np.bool_)
    moved = 0
    for seed in range(len(colours)):
        old, new = colours[seed], likely[seed]
        if old == new or tried[seed]:
            continue
        count, gain = paint_region(colouring, seed, new, most, True, 0.0, region)
        painted = region[:count]
        tried[painted] = True
        if counts_links:
            inside[painted] = True
            for node in painted:
                for arc in range(graph.indptr[node], graph.indptr[node + 1]):
                    other = graph.indices[arc]
                    if not inside[other]:
                        gain += weight_of(graph.weights, arc) * (
                            int(colours[other] == new) - int(colours[other] == old)
                        )
            inside[painted] = False
        if gain >= 0:
            moved += count
        else:
            for node in painted:
                recolour(colouring, node, old)
    return moved
