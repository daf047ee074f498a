"""How far a result can be believed: its accuracy on held-out values, and warnings."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..solvers.algorithms import Algorithm
from ..solvers.compiled import Ints, Mask
from ..solvers.graph.dataset import uniform_draws
from ..solvers.graph.labels import BLANK, Labels
from ..solvers.graph.reach import reached_from
from ..solvers.task import Solution, Task, Trial

Z_95 = 1.96
ENOUGH_TO_JUDGE = 20
ONE_VALUE_SHARE = 0.9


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
    nodes = np.flatnonzero(hidden if ranks else hidden & reached_from(shown.graph, shown.known.present()))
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
    trial: Trial, known: Labels, min_confidence: float | None, sureness: float | None = None
) -> Accuracy | None:
    """`sureness` is the mean confidence of the real predictions.

    Those had all known values to go on, and may be for easier or harder nodes than the tested ones. So
    the tested share is moved by as much as the mean confidence differs.
    """
    made = offered(trial, min_confidence)
    tested = made.any(axis=1)
    if not tested.any():
        return None
    made, hits = made[tested], (trial.right & made)[tested].sum(axis=1)
    share, sizes = float(hits.sum() / made.sum()), made.sum(axis=1)
    # The values of one list are not independent, so the interval counts what their spread is worth.
    variance = float(((hits - share * sizes) ** 2).sum() / made.sum() ** 2)
    worth = min(share * (1 - share) / variance, float(made.sum())) if variance else len(made)
    centre = (share + Z_95**2 / (2 * worth)) / (1 + Z_95**2 / worth)
    margin = Z_95 * math.sqrt(share * (1 - share) / worth + (Z_95 / (2 * worth)) ** 2) / (1 + Z_95**2 / worth)
    guesses = np.tile(known.commonest(made.shape[1]), (len(made), 1))
    baseline = float(known.holds(trial.nodes[tested], guesses)[made].mean())
    shift = 0.0
    if sureness is not None and trial.confidence is not None:
        shift = sureness - float(trial.confidence[tested][made].mean())
    expected, low, high = np.clip(np.array([share, centre - margin, centre + margin]) + shift, 0, 1).tolist()
    return Accuracy(expected, low, high, baseline, len(made))


def warnings_about(task: Task, trial: Trial | None, best: Ints, learns: bool) -> list[str]:
    """`best` is the first predicted value of each node that got one."""
    frequencies = task.known.frequencies()
    if np.count_nonzero(frequencies) < 2 or not len(best):
        return []
    found = []
    accuracy = trial and accuracy_of(trial, task.known, None)
    if trial and (not accuracy or accuracy.tested < ENOUGH_TO_JUDGE):
        found.append("Too few known values could be tested to tell how accurate this is. Add more.")
    elif accuracy and accuracy.low <= accuracy.baseline:
        evidence = "The links and the text" if task.corpus else "The links"
        cause = (
            f"{evidence} tell little or nothing about this property"
            if learns
            else "This algorithm predicts poorly here"
        )
        found.append(f"{cause}: on held-out values it is not clearly better than guessing the commonest value.")
    share = np.bincount(best).max() / len(best)
    if len(best) >= ENOUGH_TO_JUDGE and share >= ONE_VALUE_SHARE:
        advice = "" if learns else " To predict true values, use --algorithm predict."
        found.append(f"Nearly every blank ({share:.0%}) got one and the same value.{advice}")
    return found
