"""Scoring what an algorithm returned: which predictions stand, how happy they are, and how happy they could be."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask
from ...core.graph.dataset import Dataset
from ...core.graph.labels import BLANK
from ...solvers.algorithms import Algorithm
from ...solvers.objectives import TOLERANCE, Agreement, agreement
from ...solvers.paper.bounds import paper_bound
from ...solvers.task import Solution, Task
from .decisions import accepted_first


class Scored(NamedTuple):
    ranked: Ints  # (nodes, places), all BLANK where nothing is predicted.
    confidence: Floats | None  # (nodes, places)
    agreement: Agreement

    def predicted(self) -> int:
        return int(np.count_nonzero(self.ranked[:, 0] != BLANK))


def usable_predictions(solution: Solution, task: Task, algorithm: Algorithm) -> Ints:
    """Blank the rows of known nodes, and of nodes that a colouring algorithm could say nothing about."""
    usable = task.to_fill if algorithm.ranks else task.to_fill & task.reached
    if task.is_accepted is not None:
        usable = usable | (task.is_accepted & task.to_rank)
    return np.where(usable[:, None], solution.ranked, np.int32(BLANK))


def with_accepted(dataset: Dataset, top: int, ranked: Ints, confidence: Floats | None) -> tuple[Ints, Floats | None]:
    if not dataset.decisions:
        return ranked, confidence
    return accepted_first(ranked, confidence, dataset.decisions.accepted, top if dataset.is_list else 1)


def top_ups(solution: Solution, task: Task, min_confidence: float | None) -> tuple[Ints, Floats] | None:
    """Return the (nodes, places) values that bring unfinished nodes up to `min_values`, and their confidence."""
    if task.is_unfinished is None or solution.confidence is None:
        return None
    lacking = (task.min_values - task.known.sizes()) * task.is_unfinished
    kept = (np.arange(solution.ranked.shape[1]) < lacking[:, None]) & (solution.confidence >= (min_confidence or 0))
    return np.where(kept, solution.ranked, np.int32(BLANK)), solution.confidence


def score(dataset: Dataset, ranked: Ints, confidence: Floats | None) -> Scored:
    labels = dataset.known.filled_with(ranked)
    if dataset.outside:
        labels = labels.followed_by(dataset.outside.known)
    return Scored(ranked, confidence, agreement(dataset.sharded, labels))


def withhold(
    ranked: Ints, confidence: Floats | None, values: Sequence[Any], min_confidence: float | None
) -> tuple[Ints, Floats | None]:
    """Drop the predictions that are too doubtful or cannot be stored, and close the gaps in each list."""
    kept = _of_one_type(values, ranked)
    if min_confidence and confidence is not None:
        kept &= confidence >= min_confidence
    if kept[ranked != BLANK].all():
        return ranked, confidence
    order = np.argsort(~kept, axis=1, kind="stable")
    ranked = np.take_along_axis(np.where(kept, ranked, BLANK), order, 1)
    return ranked, None if confidence is None else np.take_along_axis(confidence, order, 1)


def upper_bound(solution: Solution, task: Task, ranked: Ints, value: float) -> float | None:
    """Bounds hold for one value a node. Lists can agree with several colours at once, and have none."""
    if task.outside or task.known.sizes().max() > 1 or (ranked[:, 1:] != BLANK).any():
        return None
    bound = solution.upper_bound
    if bound is None:
        bound = paper_bound(task.sharded, task.objective, task.known.colours())
    is_rounding = task.sharded.has_fractional_weights and abs(bound - value) <= 2 * TOLERANCE * value
    return value if is_rounding else float(bound)


def _of_one_type(values: Sequence[Any], ranked: Ints) -> Mask:
    """Mark the values of the same type as their row's best: a list in Neo4j cannot mix types."""
    _, kinds = np.unique([type(value).__name__ for value in (*values, None)], return_inverse=True)
    return np.asarray((kinds[ranked] == kinds[ranked[:, :1]]) & (ranked != BLANK))
