"""Colourings for SoftMHV and HardMHV to start from. Annealing does not find its way between them."""

import numpy as np

from ...core.compiled import Ints
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
from ..objectives import Objective
from .budget import STEPS_A_UNIT, Budget, Meter
from .colour_groups import balanced_groups, heaviest_of_each
from .moves import NEARBY, LocalSearch
from .nets import nets_of, restrict
from .open_nodes import OpenNodes

MOST_MERGERS = 24


def merged_communities(problem: OpenNodes, likely: Ints, budget: Budget) -> list[Ints]:
    """Return the two best ways to merge the communities into fewer of equal size.

    Where a community alone holds too few of its nodes' neighbours, two or three together often hold enough.
    """
    volumes = np.bincount(likely, problem.graph.degrees()).astype(float)
    cost = 2 * len(problem.graph.indices) + 10_000
    tries = int(np.clip(min(budget.steps_left / 4, STEPS_A_UNIT / 2) / cost, 2, MOST_MERGERS))
    best = list[tuple[int, Ints]]()
    for group_count in np.unique(
        np.geomspace(2, max(int(np.count_nonzero(volumes)) - 1, 2), tries).round().astype(int)
    ):
        if budget.spent:
            break
        groups = balanced_groups(volumes, group_count)
        start = np.where(problem.known == BLANK, heaviest_of_each(groups, volumes)[groups[likely]], problem.known)
        best = sorted([*best, (int(problem.happy(start).sum()), start)], key=lambda scored: -scored[0])[:2]
        budget.steps_left -= cost
    return [start for _, start in best]


def expanded(graph: Graph, objective: Objective, known: Ints, colours: Ints, budget: Budget) -> Ints:
    """Return a start from expansion moves, which shift whole regions that annealing cannot."""
    blanks = np.flatnonzero(known == BLANK)
    start = colours.copy()
    meter = Meter(budget.stop)
    meter.allow(min(budget.steps_left / 8, STEPS_A_UNIT / 2))
    if 40 * len(graph.indices) < meter.limit:
        nets = restrict(nets_of(graph, objective), colours, blanks)[0]
        own = colours[blanks]
        next((None for _ in LocalSearch(nets, meter).descend(own, nets.colours_in_play(), NEARBY) if meter.spent), None)
        start[blanks] = own
    budget.steps_left -= meter.steps
    return start
