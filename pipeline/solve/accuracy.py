"""How far a result can be believed: its accuracy on held-out values."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from ...core.compiled import Floats, Ints, Mask
from ...core.graph.labels import BLANK, Labels
from ...core.sampling import uniform_draws
from ...solvers.algorithms import Algorithm
from ...solvers.predict.patches.accuracy import expected_of_blanks
from ...solvers.predict.patches.detection import lie_in_patches
from ...solvers.task import Solution, Task, Trial


class RealPredictions(NamedTuple):
    nodes: Ints
    mean_confidence: float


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
    known = np.flatnonzero(task.is_given)
    # Draws of their own, or the hidden nodes would be exactly some of the folds of `predict`.
    order = np.argsort(uniform_draws(task.fingerprints[known] + 2**32, task.seed), kind="stable")
    hidden = np.zeros_like(task.is_given)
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
    trial = trial_of(algorithm.run(quick), quick, task.known, hidden, algorithm.ranks)
    return trial._replace(is_like_blanks=not lie_in_patches(task))


def offered(trial: Trial, min_confidence: float | None) -> Mask:
    """Return which of a trial's predictions a run would have written."""
    sure = True if trial.confidence is None or not min_confidence else trial.confidence >= min_confidence
    return np.asarray((trial.ranked != BLANK) & sure)


def can_be_tested(task: Task) -> bool:
    """Hiding tells nothing if all values are alike, or if it mostly removes the only node with a value."""
    frequencies = task.known.frequencies()
    mostly_lone = 2 * np.count_nonzero(frequencies == 1) > frequencies.sum()
    return not task.all_alike and (task.is_list or not mostly_lone)


def accuracy_of(
    trial: Trial, task: Task, min_confidence: float | None = None, real: RealPredictions | None = None
) -> Accuracy | None:
    """Return the accuracy on the trial, or with `real` what to expect of the real predictions."""
    made = offered(trial, min_confidence)
    tested = made.any(axis=1)
    if not tested.any() or not can_be_tested(task):
        return None
    made = made[tested]
    hits = (trial.right[tested] & made).sum(axis=1)
    sizes = made.sum(axis=1)
    share = float(hits.sum() / sizes.sum())
    groups = np.arange(len(made)) if trial.patches is None else np.unique(trial.patches[tested], return_inverse=True)[1]
    estimate = np.array([share, *_interval(np.bincount(groups, hits), np.bincount(groups, sizes))])
    if real is not None and trial.confidence is not None:
        claimed = (trial.confidence[tested] * made).sum(axis=1)
        if trial.patches is None:
            # The real predictions had all known values to go on, and may be for easier or harder nodes.
            estimate += real.mean_confidence - claimed.sum() / sizes.sum()
        else:
            surplus = (hits - claimed) / sizes
            shift = expected_of_blanks(task.sharded, trial.nodes[tested], surplus, *real) - share
            estimate += shift + np.array([0, -0.5, 0.5]) * abs(shift)  # The further it is moved, the less sure.
    expected, low, high = np.clip(estimate, 0, 1).tolist()
    return Accuracy(
        expected, low, high, _baseline(task.known.only(task.is_allowed), trial.nodes[tested], made), len(made)
    )


def _interval(hits: Floats | Ints, sizes: Floats | Ints) -> tuple[float, float]:
    """Return Wilson's interval (1927). Values in one list or patch are not independent, so they count for less."""
    share = float(hits.sum() / sizes.sum())
    variance = float(((hits - share * sizes) ** 2).sum() / sizes.sum() ** 2)
    effective = min(share * (1 - share) / variance, float(sizes.sum())) if variance > 1e-12 else len(sizes)
    z = float(stdtrit(max(len(sizes) - 1, 2), 0.975))  # With few groups the variance is itself uncertain.
    centre = (share + z**2 / (2 * effective)) / (1 + z**2 / effective)
    margin = z * math.sqrt(share * (1 - share) / effective + (z / (2 * effective)) ** 2) / (1 + z**2 / effective)
    return centre - margin, centre + margin


def _baseline(known: Labels, nodes: Ints, made: Mask) -> float:
    guesses = np.full(made.shape, BLANK)
    commonest = known.commonest(made.shape[1])
    guesses[:, : len(commonest)] = commonest
    return float(known.holds(nodes, guesses)[made].mean())
