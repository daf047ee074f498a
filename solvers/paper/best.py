"""The better of the paper's algorithms, and what each of them guarantees."""

import numpy as np

from ..compiled import Ints, in_parallel
from ..graph.adjacency import Graph
from ..graph.labels import BLANK
from ..objectives import Objective, value_of
from .division import division
from .greedy import greedy
from .growth import growth


def best_of_paper(graph: Graph, objective: Objective, known: Ints) -> Ints:
    """Return a colouring of every node that is as good as any of the paper's."""

    def run(grow: bool) -> tuple[float, Ints]:
        colours = (growth if grow else division if objective.counts_links else greedy)(graph, objective, known)
        colours[colours == BLANK] = known.max()
        return value_of(graph, objective, colours), colours

    return max(in_parallel(run, [False, True]), key=lambda outcome: outcome[0])[1]


def guarantee(algorithm: str, graph: Graph, objective: Objective, known: Ints) -> str:
    """Say what share of the optimum `algorithm` reaches at the least. A search has the best of them."""
    if objective.counts_links:
        return "at least 1/2 of the optimum"
    values, degree = len(np.unique(known[known != BLANK])), int(graph.degrees().max(initial=0))
    divisors = {"greedy": values}
    if objective.name == "mhv":
        divisors["growth"] = max(degree * (degree - 1) * (degree + 1), 1)
    if algorithm == "growth" and objective.has_threshold:
        return "Ω(1/Δ³) of the optimum, with no known constant"
    return f"at least 1/{divisors.get(algorithm, min(divisors.values()))} of the optimum"
