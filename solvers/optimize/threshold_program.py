"""The integer program of SoftMHV and HardMHV, for the components that are small enough."""

import numpy as np

from ...core.compiled import Ints
from ...core.graph.adjacency import entries_of, pointers, row_of_each
from ...core.graph.labels import BLANK
from .budget import Budget, Meter
from .integer import Rewards, solve_program
from .open_nodes import OpenNodes
from .part import whole_bound
from .reductions import split


def solve_components(problem: OpenNodes, colours: Ints, budget: Budget, largest_program: int) -> float:
    """Solve the components that are small enough, and return how many nodes provably stay unhappy."""
    happy = problem.happy(colours)
    offer = colours.copy()
    lost = 0.0
    for vertices, terms, nets in split(problem.nets):
        if budget.spent or len(nets.members) > largest_program:
            break
        if happy[terms].all():
            continue
        around = problem.around.members[entries_of(problem.around.indptr, terms)[1]]
        palette = np.setdiff1d(np.append(problem.known[around], colours[vertices]), [BLANK])
        if len(nets.members) * len(palette) > largest_program:
            continue
        rewards = _rewards(problem, vertices, problem.open[terms], palette)
        allowed = np.ones((len(vertices), len(palette)), bool)
        start = np.searchsorted(palette, colours[vertices])
        found, bound = solve_program(rewards, allowed, start, budget, meter := Meter(budget.stop))
        offer[vertices] = palette[found]
        lost += max(len(terms) - whole_bound(bound), 0)
        budget.steps_left -= meter.steps
    problem.adopt(colours, offer)
    return lost


def _rewards(problem: OpenNodes, vertices: Ints, nodes: Ints, palette: Ints) -> Rewards:
    """Give each node a reward for each colour in which it can be happy."""
    graph = problem.graph
    known = problem.known
    indptr, arcs = entries_of(graph.indptr, nodes)
    neighbours = graph.indices[arcs]
    owners = row_of_each(indptr)
    is_blank = known[neighbours] == BLANK
    lacking = np.repeat(problem.needs[nodes, None], len(palette), axis=1)
    np.subtract.at(lacking, (owners[~is_blank], np.searchsorted(palette, known[neighbours[~is_blank]])), 1)
    blank_rows = pointers(is_blank)[indptr]
    spare = np.diff(blank_rows)[:, None] - lacking
    rows, colours = np.nonzero((spare >= 0) & ((known[nodes, None] == BLANK) | (known[nodes, None] == palette)))
    member_rows, pins = entries_of(blank_rows, rows)
    members = neighbours[is_blank][pins]
    # A blank must take the colour itself. So must each neighbour if none can be spared, which bounds better.
    is_own = known[nodes[rows]] == BLANK
    is_tight = (spare[rows, colours] == 0)[row_of_each(member_rows)]
    singles = np.append(nodes[rows][is_own], members[is_tight])
    return Rewards(
        weights=np.ones(len(rows)),
        colours=colours,
        owners=np.concatenate([np.arange(len(rows)), np.flatnonzero(is_own), row_of_each(member_rows)[is_tight]]),
        needs=np.append(lacking[rows, colours], np.ones(len(singles), np.int64)),
        indptr=np.append(member_rows, len(members) + 1 + np.arange(len(singles))),
        members=np.searchsorted(vertices, np.append(members, singles)),
    )
