"""`evaluate`: hide some known values, and compare how well the algorithms bring them back."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.compiled import Ints
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.dataset import Dataset
from ...core.graph.labels import BLANK, Labels
from ...core.progress import progress
from ...solvers.algorithms import BUILT_IN, Algorithm, find_algorithm
from ...solvers.objectives import agreement
from ...solvers.predict.patches.accuracy import IN_PATCHES
from ...solvers.predict.patches.detection import lie_in_patches
from ...solvers.task import Solution, Task
from ..options import Options, Rule, checked
from .accuracy import can_be_tested, hide
from .score import usable_predictions
from .split import latest_known
from .task import build_task

BASELINE = "commonest"
MOST_VALUES = 1_000


@dataclass(frozen=True)
class ValueScore:
    value: Any
    hidden: int  # Hidden nodes that have it,
    predicted: int  # and those that got it.
    precision: float | None
    recall: float
    f1: float


@dataclass(frozen=True)
class Score:
    algorithm: str
    precision: float | None  # The share of predicted values that are right. For lists, an empty place is a wrong one.
    recall: float  # The share of hidden values that were predicted. For single values: the accuracy.
    macro_f1: float
    coverage: float  # The share of hidden nodes that got a prediction.
    happiness: float  # The mean over all nodes with a value.
    seconds: float
    values: list[ValueScore]  # The commonest first.


@dataclass(frozen=True)
class Evaluation:
    known: int
    hidden: int
    top: int | None  # None for single values.
    scores: list[Score]
    split: str | None  # Which nodes were hidden, if not random ones.
    warnings: list[str]


def check_share(share: float) -> None:
    checked("hide", share, Rule(float, "between 0 and 1, such as 0.2", lambda number: 0 < number < 1))


def default_algorithms(objective: str | None) -> list[str]:
    return [name for name, found in BUILT_IN.items() if not found.proves and objective in (None, *found.objectives)]


def evaluate(dataset: Dataset, options: Options, algorithms: Sequence[str], share: float) -> Evaluation:
    """The algorithms are given a task from which the hidden values have been removed, so none can leak."""
    whole = build_task(dataset, replace(options, algorithm="predict"))
    hidden, split = latest_known(dataset, share) or (hide(whole, share)[1], None)
    shown = replace(whole, known=whole.known.without(hidden))
    if not hidden.any():
        raise InputError("Only one node has a known value, or none has, so none can be hidden. Add more.")
    nodes = np.flatnonzero(hidden)
    top = shown.width if dataset.is_list else None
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
        quality = _quality(truth, nodes, ranked[nodes], top, dataset.values)
        scores.append(Score(name, happiness=happiness, seconds=seconds, **quality))
    warnings = [*dataset.warnings, *_warnings(whole, split)]
    return Evaluation(int(dataset.known.present().sum()), len(nodes), top, scores, split, warnings)


def _warnings(task: Task, split: str | None) -> Iterator[str]:
    if not can_be_tested(task):
        yield "These figures mean little: a test needs two or more values, and several nodes with each."
    elif split is None and lie_in_patches(task):
        yield f"{IN_PATCHES}, so hidden ones are easier than the real blanks. {flag('split_by')} can hide whole groups."


def _commonest(task: Task) -> Solution:
    commonest = task.known.only(task.is_allowed).commonest(task.width)
    return Solution(np.tile(commonest if len(commonest) else BLANK, (task.graph.node_count, 1)))


def _quality(truth: Labels, nodes: Ints, ranked: Ints, top: int | None, values: Sequence[Any]) -> dict[str, Any]:
    """Return the fields of a score that compare the predictions with the truth."""
    made = ranked != BLANK
    right = truth.holds(nodes, ranked)
    hidden = truth.take(nodes)
    actual = hidden.frequencies()
    hits, guesses = (np.bincount(ranked[chosen], minlength=len(actual)) for chosen in (right, made))
    f1 = 2 * hits / np.maximum(actual + guesses, 1)
    places = top * len(nodes) if top else made.sum()
    return {
        "precision": float(right.sum() / places) if places else None,
        "recall": float(right.sum() / actual.sum()),
        "macro_f1": float(f1[actual + guesses > 0].mean()),
        "coverage": float(made.any(axis=1).mean()),
        "values": [
            ValueScore(
                values[code],
                int(actual[code]),
                int(guesses[code]),
                float(hits[code] / guesses[code]) if guesses[code] else None,
                float(hits[code] / actual[code]),
                float(f1[code]),
            )
            for code in hidden.commonest(MOST_VALUES).tolist()
        ],
    }
