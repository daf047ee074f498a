"""`optimize` and `exact`: start from the paper's algorithms and improve until proven or out of budget."""

from functools import partial

import numpy as np

from ...core.graph.labels import BLANK
from ...core.progress import progress
from ..paper.best import best_of_paper
from ..paper.bounds import paper_bound
from ..paper.guarantees import best_guarantee
from ..task import Solution, Task
from .budget import Budget
from .likely import likely_colours
from .multiway import search_multiway
from .thresholds import search_thresholds
from .ties import prefer, prefer_likely

WIND_DOWN = 4e-7  # Seconds an arc that are kept back, for the step in hand and the last passes over the graph.


def search(task: Task, largest_program: int) -> Solution:
    """`largest_program` is the largest integer program to try, in matrix entries."""
    graph = task.graph
    objective = task.objective
    known = task.known.colours()
    seconds = task.time_limit and max(task.time_limit - WIND_DOWN * len(graph.indices), 0.6 * task.time_limit)
    with Budget(seconds, task.work_limit, task.interruptible) as budget:
        colours = best_of_paper(graph, objective, known)
        bound = paper_bound(graph, objective, known)
        likely = likely_colours(task.sharded, known, budget)
        likely = np.where(likely == BLANK, colours, likely)
        if not budget.spent:
            run = partial(search_thresholds, likely=likely) if objective.has_threshold else search_multiway
            for value, new_bound in run(graph, objective, known, colours, budget, task.seed, largest_program):
                bound = min(bound, new_bound)
                used = task.time_limit - budget.seconds_left if task.time_limit else 0
                progress(f"Value {value:,.10g}, bound {bound:,.10g}", used, task.time_limit)
    colours = prefer_likely(graph, objective, known, colours, likely)
    if task.earlier is not None:
        earlier = task.earlier[:, 0]
        colours = prefer(graph, objective, colours, np.where((known == BLANK) & (earlier >= 0), earlier, colours))
    return Solution(
        colours[:, None],
        upper_bound=bound,
        guarantee=best_guarantee(graph, objective, known),
        warnings=["Interrupted: this is the best colouring so far."] if budget.interrupted else [],
    )
