"""How much work a prediction gets. It follows from the size of the graph alone, so runs repeat."""

from dataclasses import dataclass

import numpy as np

from ...core.compiled import Ints
from ..task import Task

STEP_BUDGET = 12_000_000  # Table entries that one diffusion step may read before the tables narrow.
RUN_BUDGET = 800_000_000  # The same for all steps of all folds.
TEXT_STEPS = 6  # Keyword lists with text need no diffusion, but a fold of theirs counts as this many steps.
LONGEST_WHOLE_LIST = 32  # Tables are wide enough for nine known lists in ten, up to this.
ENOUGH_HELD_OUT = 6_000  # A few dozen weights need no more examples than this.


@dataclass(frozen=True)
class Effort:
    width: int  # Values kept in each row of a score table.
    candidates: int  # Values that are ranked for each node.
    steps: int  # Steps of the long diffusion.
    smoothing_steps: int  # Steps by which the first guesses spread.
    teaching_rounds: int  # Of self-training.
    guess_width: int  # Values that each node's first guess keeps.
    folds: int  # How many parts the known nodes are split into.
    folds_run: int  # How many of these are held out in turn.


def plan_effort(task: Task, counted: Ints) -> Effort:
    """`counted` has the nodes that the model learns from."""
    nodes = len(counted)
    arcs = int(task.sharded.degrees()[counted].sum())
    values = max(int(np.count_nonzero(task.is_findable | (task.known.frequencies() > 0))), 1)
    known = max(int(np.count_nonzero(task.is_given)), 1)
    affordable = np.clip(STEP_BUDGET // (nodes + arcs), 4, 64 if task.is_list else 32)
    sizes = task.known.sizes()
    usual_list = min(np.quantile(sizes[sizes > 0], 0.9, method="higher"), LONGEST_WHOLE_LIST) if sizes.any() else 1
    width = int(min(values, max(affordable, 3 * task.width, usual_list)))
    step_cost = (nodes + arcs) * width
    steps = 30 if step_cost <= STEP_BUDGET / 4 else 12 if step_cost <= 2 * STEP_BUDGET else 6
    passes = max(RUN_BUDGET // (step_cost * (TEXT_STEPS if task.has_second_stage else steps)), 1)
    # A power of two, so that a few more known values seldom change which ones are held out.
    folds = max(10 if passes >= 10 else 5, 2 ** int(np.log2(max(known / ENOUGH_HELD_OUT, 1))))
    wanted = -(-ENOUGH_HELD_OUT * folds // known) if folds <= 10 else 1
    return Effort(
        width=width,
        candidates=width * (4 if task.corpus else 3) // 2,
        steps=steps,
        smoothing_steps=3 if steps > 6 else 2,
        teaching_rounds=2 if steps > 6 else 1,
        guess_width=width if steps > 6 else min(width, max(width // 2, 2)),
        folds=folds,
        folds_run=int(min(folds, passes, wanted)),
    )
