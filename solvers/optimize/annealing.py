"""Simulated annealing for SoftMHV and HardMHV, with each move's gain found from its neighbours alone."""

import numpy as np

from ...core.compiled import Ints, inlined, kernel
from ...core.graph.adjacency import Graph

FINAL_TEMPERATURE = 0.08
PULL = 0.25  # How much an unhappy node's progress towards its threshold counts. It gives plateaus a slope.


@kernel
def anneal(
    graph: Graph,
    needs: Ints,
    movable: Ints,
    colours: Ints,
    agreeing: Ints,
    start_temperature: float,
    sweeps: int,
    seed: int,
    stop: Ints,
) -> None:
    """Offer each movable node a neighbour's colour, `sweeps` times, while cooling. Works in place."""
    indptr, indices = graph.indptr, graph.indices
    np.random.seed(seed)
    for sweep in range(sweeps):
        cooled = (sweep + 1) / sweeps
        temperature = start_temperature * (FINAL_TEMPERATURE / start_temperature) ** cooled
        pull = PULL * min(4 * (1 - cooled), 1)
        for node in movable:
            if stop[0]:
                return
            start, end = indptr[node], indptr[node + 1]
            if agreeing[node] == end - start:
                continue
            old, new = colours[node], colours[indices[start + int(np.random.random() * (end - start))]]
            if old == new:
                continue
            gain = 0.0
            joined = 0
            for other in indices[start:end]:
                change = int(colours[other] == new) - int(colours[other] == old)
                if change:
                    joined += change > 0
                    gain += _worth(agreeing[other] + change, needs[other], pull)
                    gain -= _worth(agreeing[other], needs[other], pull)
            gain += _worth(joined, needs[node], pull) - _worth(agreeing[node], needs[node], pull)
            if gain >= 0 or np.random.random() < np.exp(gain / temperature):
                for other in indices[start:end]:
                    agreeing[other] += int(colours[other] == new) - int(colours[other] == old)
                colours[node] = new
                agreeing[node] = joined


@inlined
def _worth(agreeing: int, need: int, pull: float) -> float:
    return 1.0 if agreeing >= need else pull / (need - agreeing)
