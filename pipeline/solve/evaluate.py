"""`evaluate`: hide some known values, and compare how well the algorithms bring them back."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.compiled import Ints
from ...core.errors import InputError
from ...core.graph.dataset import Dataset
from ...core.graph.labels import BLANK, Labels
from ...core.progress import progress
from ...solvers.algorithms import BUILT_IN, Algorithm, find_algorithm
from ...solvers.objectives import agreement
from ...solvers.task import Solution, Task
from ..options import Options
from .accuracy import hide
from .score import usable_predictions
from .task import build_task

BASELINE = "commonest"


@dataclass(frozen=True)
class Score:
    algorithm: str
    precision: float | None  # The share of predicted values that are right. For single values: accuracy.
    recall: float  # The share of hidden values that were predicted.
    macro_f1: float
    coverage: float  # The share of hidden nodes that got a prediction.
    happiness: float  # The mean over all nodes with a value.
    seconds: float


@dataclass(frozen=True)
class Evaluation:
    known: int
    hidden: int
    top: int | None  # None for single values.
    scores: list[Score]


def default_algorithms(objective: str | None) -> list[str]:
    return [name for name, found in BUILT_IN.items() if not found.proves and objective in (None, *found.objectives)]


def evaluate(dataset: Dataset, options: Options, algorithms: Sequence[str], share: float) -> Evaluation:
    """The algorithms are given a task from which the hidden values have been removed, so none can leak."""
    shown, hidden = hide(build_task(dataset, replace(options, algorithm="predict")), share)
    if not hidden.any():
        raise InputError("Only one node has a known value, so none can be hidden. Add more.")
    nodes = np.flatnonzero(hidden)
    scores = []
    for name in [*algorithms, BASELINE]:
        progress(f"Evaluating {name}")
        algorithm = (
            Algorithm(_commonest, ("mhe",), ranks=True) if name == BASELINE else find_algorithm(name, options.objective)
        )
        objective = replace(shown.objective, name=options.objective or algorithm.objectives[0])
        limit = options.time_limit if options.work_limit else options.time_limit or algorithm.default_limit
        task = replace(shown, objective=objective, time_limit=limit)
        started = time.perf_counter()
        solution = algorithm.run(task)
        seconds = time.perf_counter() - started
        ranked = usable_predictions(solution, task, algorithm)
        if options.min_confidence and solution.confidence is not None:
            ranked[solution.confidence < options.min_confidence] = BLANK
        filled = task.known.with_more_values(len(solution.new_values)).filled_with(ranked)
        truth = dataset.known.with_more_values(len(solution.new_values))
        happiness = float(agreement(task.graph, filled).happiness()[filled.present()].mean())
        scores.append(Score(name, *_quality(truth, nodes, ranked[nodes]), happiness, seconds))
    return Evaluation(int(dataset.known.present().sum()), len(nodes), shown.width if dataset.is_list else None, scores)


def _commonest(task: Task) -> Solution:
    return Solution(np.tile(task.known.commonest(task.width), (task.graph.node_count, 1)))


def _quality(truth: Labels, nodes: Ints, ranked: Ints) -> tuple[float | None, float, float, float]:
    made = ranked != BLANK
    right = truth.holds(nodes, ranked)
    actual = truth.take(nodes).frequencies()
    hits, guesses = (np.bincount(ranked[chosen], minlength=len(actual)) for chosen in (right, made))
    seen = actual + guesses > 0
    return (
        float(right.sum() / made.sum()) if made.any() else None,
        float(right.sum() / actual.sum()),
        float((2 * hits[seen] / (actual + guesses)[seen]).mean()),
        float(made.any(axis=1).mean()),
    )
