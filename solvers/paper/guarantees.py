"""The share of the optimum that each of the paper's algorithms reaches at the least, in words."""

import numpy as np

from ...core.compiled import Ints
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
from ..objectives import Objective


def greedy_guarantee(_graph: Graph, _objective: Objective, known: Ints) -> str:
    return _at_least(_colour_count(known))


def growth_guarantee(graph: Graph, objective: Objective, _known: Ints) -> str:
    if objective.has_threshold:
        return "Ω(1/Δ³) of the optimum, with no known constant"
    return _at_least(_growth_divisor(graph))


def best_guarantee(graph: Graph, objective: Objective, known: Ints) -> str:
    """Return the best that holds for the objective. For MHE that is Division's."""
    if objective.counts_links:
        return _at_least(2)
    if objective.has_threshold:
        return _at_least(_colour_count(known))
    return _at_least(min(_colour_count(known), _growth_divisor(graph)))


def _colour_count(known: Ints) -> int:
    return len(np.unique(known[known != BLANK]))


def _growth_divisor(graph: Graph) -> int:
    degree = int(graph.degrees().max(initial=0))
    return max(degree * (degree - 1) * (degree + 1), 1)


def _at_least(divisor: int) -> str:
    return f"at least 1/{divisor} of the optimum"
