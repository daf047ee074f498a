"""The search for SoftMHV and HardMHV. They are not submodular, so annealing stands in for cuts."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from ...core.compiled import Ints, Mask, in_parallel
from ...core.graph.adjacency import Graph, entries_of, pointers, row_of_each
from ...core.graph.labels import BLANK
from ..objectives import Objective, colour_agreement
from ..paper.votes import count_votes
from .annealing import anneal
from .budget import STEPS_A_UNIT, Budget, Meter
from .integer import Rewards, solve_program
from .moves import NEARBY, LocalSearch, fuse
from .nets import Nets, nets_of, restrict
from .part import whole_bound
from .reductions import split

STEPS_A_VISIT = 1.5
NEVER = 2**30


class Thresholds:
    """The nodes whose happiness is still open. The others' terms are dropped, though their colours count."""

    def __init__(self, graph: Graph, objective: Objective, known: Ints) -> None:
        self.graph = graph
        self.known = known
        needs = objective.needs(graph.degrees())
        votes = count_votes(graph, known, weighted=False)
        certain = (needs == 0) | ((known != BLANK) & (votes.support >= needs))
        self.open = np.flatnonzero(~certain & (votes.support + votes.blank >= needs))
        self.won = int(certain.sum())
        self.needs = np.full(len(needs), NEVER)
        self.needs[self.open] = needs[self.open]
        around = nets_of(graph, Objective("mhv"))
        indptr, pins = entries_of(around.indptr, self.open)
        self.around = Nets(
            indptr, around.members[pins], around.weights[self.open], around.anchors[self.open], len(known)
        )
        self.nets = self.around.keeping(known[self.around.members] == BLANK)
        self.movable = np.flatnonzero(
            (np.bincount(self.nets.members, minlength=len(known)) > 0) & (graph.degrees() > 0)
        )

    def agreeing(self, colours: Ints) -> Ints:
        return colour_agreement(self.graph, colours).agreeing

    def happy(self, colours: Ints) -> Mask:
        return (self.agreeing(colours) >= self.needs)[self.open]

    def adopt(self, colours: Ints, offer: Ints) -> None:
        colours[:] = fuse(self.nets, colours, offer, self.happy(offer).astype(float) - self.happy(colours))


def search_thresholds(
    graph: Graph, objective: Objective, known: Ints, colours: Ints, budget: Budget, seed: int, largest_program: int
) -> Iterator[tuple[float, float]]:
    """Improve `colours` in place. Yields the value and a bound whenever `colours` is up to date."""
    problem = Thresholds(graph, objective, known)
    random = np.random.default_rng(seed)
    bound = float(problem.won + len(problem.open))
    starts = [colours.copy()]
    sweep_cost = STEPS_A_VISIT * (len(graph.indices) + graph.node_count) + 1_000
    sweeps = 4.0
    proof_tried = False

    def run(plan: tuple[Ints, float, int]) -> Ints:
        offer, start_temperature, own_seed = plan[0].copy(), *plan[1:]
        agreeing = problem.agreeing(offer)
        anneal(
            graph,
            problem.needs,
            problem.movable,
            offer,
            agreeing,
            start_temperature,
            int(sweeps),
            own_seed,
            budget.stop,
        )
        return offer

    for turn in count():
        value = float(problem.won + problem.happy(colours).sum())
        yield value, bound
        if budget.spent or value >= bound:
            return
        if turn == 2:
            starts += [_expanded(graph, Objective(name), known, colours, budget) for name in ("mhe", "mhv")]
            for start in starts:
                problem.adopt(colours, start)
        if not proof_tried and sweeps >= min(2_000, STEPS_A_UNIT / 2 / sweep_cost) and turn > 2:
            proof_tried = True
            bound -= _prove(problem, colours, budget, largest_program)
            continue
        # Two runs whatever the cores, so that a work limit gives the same answer on any machine.
        origins = [colours, starts[turn % len(starts)]]
        plans = [(origin, random.uniform(0.12, 0.5), int(random.integers(2**31))) for origin in origins]
        for offer in in_parallel(run, plans):
            problem.adopt(colours, offer)
        budget.steps_left -= (sweeps + 10) * sweep_cost
        sweeps = max(min(2 * sweeps, STEPS_A_UNIT / sweep_cost, 20_000), 4)


def _expanded(graph: Graph, objective: Objective, known: Ints, colours: Ints, budget: Budget) -> Ints:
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


def _prove(problem: Thresholds, colours: Ints, budget: Budget, largest_program: int) -> float:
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


def _rewards(problem: Thresholds, vertices: Ints, nodes: Ints, palette: Ints) -> Rewards:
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
