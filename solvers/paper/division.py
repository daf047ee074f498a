"""Division-MHE: win either the links to known nodes or the links between blanks."""

from ...core.compiled import Ints
from ...core.graph.adjacency import Graph
from ..objectives import Objective, value_of
from .greedy import greedy
from .votes import count_votes


def division(graph: Graph, objective: Objective, known: Ints) -> Ints:
    """Return a colouring within 1/2 of the optimum for weighted MHE. O(n + m).

    Where the paper allows an arbitrary colour, this takes the one that gains most.
    """
    stars_first = greedy(graph, objective, count_votes(graph, known, weighted=True).colour)
    one_colour = greedy(graph, objective, known)
    return max(stars_first, one_colour, key=lambda colours: value_of(graph, objective, colours))
