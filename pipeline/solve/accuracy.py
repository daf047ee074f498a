"""How far a result can be believed: its accuracy on held-out values."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...core.compiled import Mask
from ...core.graph.dataset import uniform_draws
from ...core.graph.labels import BLANK, Labels
from ...solvers.algorithms import Algorithm
from ...solvers.task import Solution, Task, Trial

Z_95 = 1.96


@dataclass(frozen=True)
class Accuracy:
    """The share of predicted values that were right, on known nodes whose values were hidden."""

    expected: float
    low: float  # The ends of a 95% interval.
    high: float
    baseline: float  # The same share for always guessing the commonest values.
    tested: int


def hide(task: Task, share: float) -> tuple[Task, Mask]:
    """Return the task without this share of its known values, and which nodes lost theirs."""
    present = task.known.present()
    known = np.flatnonzero(present)
    # Draws of their own, or the hidden nodes would be exactly some of the folds of `predict`.
    order = np.argsort(uniform_draws(task.fingerprints[known] + 2**32, task.seed), kind="stable")
    hidden = np.zeros_like(present)
    hidden[known[order[: min(max(round(share * len(known)), 1), len(known) - 1)]]] = True
    return replace(task, known=task.known.without(hidden), earlier=None), hidden


def trial_of(solution: Solution, shown: Task, truth: Labels, hidden: Mask, ranks: bool) -> Trial:
    """Compare a solution of `shown` with the values that were hidden from it."""
    nodes = np.flatnonzero(hidden if ranks else hidden & shown.reached)
    confidence = None if solution.confidence is None else solution.confidence[nodes]
    return Trial(nodes, solution.ranked[nodes], confidence, truth.holds(nodes, solution.ranked[nodes]))


def try_out(task: Task, algorithm: Algorithm) -> Trial:
    """Test an algorithm that holds nothing out itself, with a quarter of its budget."""
    shown, hidden = hide(task, 0.2)
    quick = replace(
        shown, time_limit=task.time_limit and task.time_limit / 4, work_limit=task.work_limit and task.work_limit / 4
    )
    return trial_of(algorithm.run(quick), quick, task.known, hidden, algorithm.ranks)


def offered(trial: Trial, min_confidence: float | None) -> Mask:
    """Return which of a trial's predictions a run would have written."""
    sure = True if trial.confidence is None or not min_confidence else trial.confidence >= min_confidence
    return np.asarray((trial.ranked != BLANK) & sure)


def accuracy_of(
    trial: Trial, known: Labels, min_confidence: float | None, mean_confidence: float | None = None
) -> Accuracy | None:
    """`mean_confidence` is the mean confidence of the real predictions.

    Those had all known values to go on, and may be for easier or harder nodes than the tested ones. So
    the tested share is moved by as much as the mean confidence differs.
    """
    made = offered(trial, min_confidence)
    tested = made.any(axis=1)
    if not tested.any():
        return None
    made = made[tested]
    hits = (trial.right[tested] & made).sum(axis=1)
    share = float(hits.sum() / made.sum())
    sizes = made.sum(axis=1)
    # The values of one list are not independent, so the interval is Wilson's (1927) on their effective number.
    variance = float(((hits - share * sizes) ** 2).sum() / made.sum() ** 2)
    effective = min(share * (1 - share) / variance, float(made.sum())) if variance else len(made)
    centre = (share + Z_95**2 / (2 * effective)) / (1 + Z_95**2 / effective)
    margin = (
        Z_95 * math.sqrt(share * (1 - share) / effective + (Z_95 / (2 * effective)) ** 2) / (1 + Z_95**2 / effective)
    )
    guesses = np.full(made.shape, BLANK)
    commonest = known.commonest(made.shape[1])
    guesses[:, : len(commonest)] = commonest
    baseline = float(known.holds(trial.nodes[tested], guesses)[made].mean())
    shift = 0.0
    if mean_confidence is not None and trial.confidence is not None:
        shift = mean_confidence - float(trial.confidence[tested][made].mean())
    expected, low, high = np.clip(np.array([share, centre - margin, centre + margin]) + shift, 0, 1).tolist()
    return Accuracy(expected, low, high, baseline, len(made))
