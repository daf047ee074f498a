"""The search for SoftMHV and HardMHV. They are not submodular, so annealing stands in for cuts."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

import numpy as np

from ...core.compiled import Ints, in_parallel
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
from ..objectives import Objective
from .annealing import anneal
from .budget import STEPS_A_UNIT, Budget
from .open_nodes import OpenNodes
from .regions import Colouring
from .starts import expanded, merged_communities
from .threshold_bound import ThresholdBound
from .threshold_program import solve_components

STEPS_A_VISIT = 1.5
FEWEST_SWEEPS = 4
COLD = 0.12
HOT = 0.5


def search_thresholds(
    graph: Graph,
    objective: Objective,
    known: Ints,
    colours: Ints,
    budget: Budget,
    seed: int,
    largest_program: int,
    likely: Ints,
) -> Iterator[tuple[float, float]]:
    """Improve `colours` in place. Yields the value and a bound whenever `colours` is up to date.

    Each round has two tasks whatever the cores, so that a work limit gives the same answer on any machine.
    """
    problem = OpenNodes(graph, objective, known)
    random = np.random.default_rng(seed)
    bound = could_be_happy = float(problem.won + len(problem.open))
    relaxed = ThresholdBound(problem, budget.stop)
    starts = [likely, colours.copy()]
    sweep_cost = STEPS_A_VISIT * (len(graph.indices) + graph.node_count) + 1_000
    sweeps = float(FEWEST_SWEEPS)
    proof_tried = False

    def annealed(origin: Ints, temperature: float, own_seed: int) -> Ints:
        offer = origin.copy()
        colouring = Colouring(graph, problem.needs, known == BLANK, likely, offer, problem.agreeing(offer))
        anneal(colouring, problem.movable, temperature, int(sweeps), own_seed, budget.stop)
        return offer

    def annealing(origin: Ints, hottest: float = HOT) -> Callable[[], Ints]:
        return partial(annealed, origin, random.uniform(COLD, hottest), int(random.integers(2**31)))

    for turn in count():
        value = float(problem.won + problem.happy(colours).sum())
        yield value, bound
        if budget.spent or value >= bound:
            return
        if not proof_tried and sweeps >= min(2_000, STEPS_A_UNIT / 2 / sweep_cost) and turn > 3:
            proof_tried = True
            bound = min(bound, could_be_happy - solve_components(problem, colours, budget, largest_program))
            continue
        fresh = []
        if turn == 1:
            fresh = merged_communities(problem, likely, budget)
        elif turn == 3:
            fresh = [expanded(graph, Objective(name), known, colours, budget) for name in ("mhe", "mhv")]
        for start in fresh:
            problem.adopt(colours, start)
        starts += fresh

        steps = (sweeps + 10) * sweep_cost
        other = starts[turn % len(starts)]
        if turn == 0 or fresh:
            tasks = [annealing(start, COLD) for start in fresh or starts]
        elif relaxed.worth_tightening(value, bound):
            origin = [colours, relaxed.rounded(random, colours), colours, other][turn % 4]
            tasks = [annealing(origin), partial(relaxed.tighten, colours, steps, random.spawn(1)[0])]
        else:
            tasks = [annealing(colours), annealing(relaxed.rounded(random, other) if turn % 3 == 0 else other)]
        for offer in in_parallel(lambda task: task(), tasks):
            problem.adopt(colours, offer)
        bound = min(bound, relaxed.bound)
        budget.steps_left -= steps
        sweeps = max(min(2 * sweeps, STEPS_A_UNIT / sweep_cost, 20_000), FEWEST_SWEEPS)
