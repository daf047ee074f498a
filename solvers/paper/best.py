"""The better of the paper's algorithms."""

from ...core.compiled import Ints, in_parallel
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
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
