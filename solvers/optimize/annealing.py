"""Simulated annealing for SoftMHV and HardMHV, by moves of single nodes and of regions."""

import numpy as np

from ...core.compiled import Ints, inlined, kernel
from .regions import Colouring, gain_of, paint_region, recolour

FINAL_TEMPERATURE = 0.08
PULL = 0.25  # How much an unhappy node's progress towards its threshold counts. It gives plateaus a slope.
REGION_SHARE = 0.05  # The nodes that regions recolour in a sweep, as a share of those that it visits.


@kernel
def anneal(colouring: Colouring, movable: Ints, start_temperature: float, sweeps: int, seed: int, stop: Ints) -> None:
    """Offer each movable node a neighbour's colour, `sweeps` times, while cooling. Works in place."""
    np.random.seed(seed)
    region = np.empty(len(colouring.colours), np.int32)
    region_nodes_due = 0.0
    for sweep in range(sweeps):
        cooled = (sweep + 1) / sweeps
        temperature = start_temperature * (FINAL_TEMPERATURE / start_temperature) ** cooled
        pull = PULL * min(4 * (1 - cooled), 1)
        region_nodes_due += REGION_SHARE * len(movable)
        while region_nodes_due > 0 and not stop[0]:
            node = movable[np.random.randint(len(movable))]
            region_nodes_due -= _try_region(colouring, node, pull, temperature, region)
        for node in movable:
            if stop[0]:
                return
            new = _neighbours_colour(colouring, node)
            if new != colouring.colours[node] and _accepts(gain_of(colouring, node, new, pull), temperature):
                recolour(colouring, node, new)


@inlined
def _try_region(colouring: Colouring, node: int, pull: float, temperature: float, region: Ints) -> float:
    """Give a region a neighbour's colour, or its likely one. Return the work, in nodes."""
    old, likely = colouring.colours[node], colouring.likely[node]
    new = likely if likely != old and np.random.random() < 0.25 else _neighbours_colour(colouring, node)
    if new == old:
        return 0.1
    most = int(2 / (np.random.random() + 1 / len(region)))  # Each order of size gets the same share of the work.
    count, gain = paint_region(colouring, node, new, most, np.random.random() < 0.5, pull, region)
    if not _accepts(gain, temperature):
        for painted in region[:count]:
            recolour(colouring, painted, old)
    return count


@inlined
def _neighbours_colour(colouring: Colouring, node: int) -> int:
    graph, _, _, _, colours, agreeing = colouring
    start, degree = graph.indptr[node], graph.indptr[node + 1] - graph.indptr[node]
    other = node if agreeing[node] == degree else graph.indices[start + int(np.random.random() * degree)]
    return int(colours[other])


@inlined
def _accepts(gain: float, temperature: float) -> bool:
    return bool(gain >= 0 or np.random.random() < np.exp(gain / temperature))
