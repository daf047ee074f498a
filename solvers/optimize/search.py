"""`optimize` and `exact`: start from the paper's algorithms and improve until proven or out of budget."""

import numpy as np

from ...core.compiled import Ints
from ...core.graph.labels import BLANK
from ...core.progress import progress
from ..objectives import colour_agreement
from ..paper.best import best_of_paper
from ..paper.bounds import paper_bound
from ..paper.guarantees import best_guarantee
from ..paper.votes import count_votes
from ..task import Solution, Task
from .budget import Budget
from .moves import fuse
from .multiway import search_multiway
from .nets import nets_of
from .thresholds import search_thresholds

WIND_DOWN = 1e-7  # Seconds an arc that are kept back, for the step in hand and the last passes over the graph.


def search(task: Task, largest_program: int) -> Solution:
    """`largest_program` is the largest integer program to try, in matrix entries."""
    graph = task.graph
    objective = task.objective
    known = task.known.colours()
    run = search_thresholds if objective.has_threshold else search_multiway
    seconds = task.time_limit and max(task.time_limit - WIND_DOWN * len(graph.indices), 0.8 * task.time_limit)
    with Budget(seconds, task.work_limit, task.interruptible) as budget:
        colours = best_of_paper(graph, objective, known)
        bound = paper_bound(graph, objective, known)
        if not budget.spent:
            for value, new_bound in run(graph, objective, known, colours, budget, task.seed, largest_program):
                bound = min(bound, new_bound)
                used = task.time_limit - budget.seconds_left if task.time_limit else 0
                progress(f"Value {value:,.10g}, bound {bound:,.10g}", used, task.time_limit)
    colours = _join_isolated(task, known, colours)
    if task.earlier is not None:
        earlier = task.earlier[:, 0]
        colours = _keep_ties(task, colours, np.where((known == BLANK) & (earlier >= 0), earlier, colours))
    return Solution(
        colours[:, None],
        upper_bound=bound,
        guarantee=best_guarantee(graph, objective, known),
        warnings=["Interrupted: this is the best colouring so far."] if budget.interrupted else [],
    )


def _join_isolated(task: Task, known: Ints, colours: Ints) -> Ints:
    """Give a blank that agrees with nobody the commonest colour around it. No objective can lose by that."""
    alone = (known == BLANK) & (colour_agreement(task.graph, colours).agreeing == 0)
    joined = count_votes(task.graph, np.where(alone, np.int32(BLANK), colours), weighted=True).colour
    return np.where(joined == BLANK, colours, joined)


def _keep_ties(task: Task, colours: Ints, earlier: Ints) -> Ints:
    """Go back to the earlier colouring in each region where it is as happy."""
    nets = nets_of(task.graph, task.objective)
    gains = None
    if task.objective.has_threshold:
        happy = [
            colour_agreement(task.graph, option).happy(task.graph, task.objective) for option in (earlier, colours)
        ]
        gains = happy[0].astype(float) - happy[1]
    return fuse(nets, colours, earlier, gains)
