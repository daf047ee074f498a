"""From a dataset to a result: run the algorithm, then score what it gave."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ...core.compiled import Ints
from ...core.graph.dataset import Dataset
from ...core.progress import progress
from ...solvers.predict.fitting import TestedModel
from ...solvers.predict.predictor import Prediction
from ...solvers.task import Solution, Task, Trial
from ..options import Options
from .accuracy import accuracy_of, try_out
from .decisions import without_rejected
from .figures import Figures
from .hints import hints_about
from .node_results import NodeResults
from .score import Scored, score, top_ups, upper_bound, usable_predictions, with_accepted, withhold
from .task import algorithm_of, build_task
from .warnings import warnings_about


class Run(NamedTuple):
    """A finished run: what users get, and the arrays from which files, reports and writes are made."""

    figures: Figures
    by_node: NodeResults
    model: TestedModel | None = None  # If it was asked for.

    def updated(self, **fields: Any) -> "Run":
        return self._replace(figures=replace(self.figures, **fields))

    def warned(self, *warnings: str | None) -> "Run":
        return self.updated(warnings=(*self.figures.warnings, *filter(None, warnings)))


def solve_dataset(
    dataset: Dataset,
    options: Options,
    read_seconds: float = 0.0,
    *,
    scheduled: bool = False,
    tested: bool = False,
    earlier: Ints | None = None,
    further_values: Sequence[str] = (),
    interruptible: bool = False,
    min_values: int = 0,
    keeps_model: bool = False,
) -> Run:
    """With `tested`, an algorithm that holds nothing out is run a second time to measure its accuracy."""
    started = time.perf_counter()
    algorithm = algorithm_of(options)
    task = build_task(dataset, options, scheduled, earlier, further_values, interruptible, min_values)
    task = replace(task, keeps_model=keeps_model)
    progress("Solving")
    found = solution = algorithm.run(task)
    if task.rejected and not algorithm.learns:
        solution = without_rejected(found, task, task.rejected)
    trial = solution.trial or (try_out(task, algorithm) if tested else None)
    dataset = dataset.with_new_values(solution.new_values)
    given = task
    task = replace(task, known=task.known.with_more_values(len(solution.new_values)))

    usable = usable_predictions(solution, task, algorithm)
    offered = score(dataset, *with_accepted(dataset, options.top, usable, solution.confidence))
    ranked, confidence = withhold(offered.ranked, offered.confidence, dataset.values, options.min_confidence)
    kept = offered if ranked is offered.ranked else score(dataset, ranked, confidence)
    by_node = _node_results(dataset, options, given, kept, trial)
    by_node = replace(by_node, top_ups=top_ups(solution, task, options.min_confidence))
    optimality = _optimality(solution, task, offered)
    open_gap = optimality["gap"] if solution is found else None  # Else no longer search would close it.
    figures = Figures(
        objective=task.objective.name,
        algorithm=options.algorithm,
        **optimality,
        **node_counts(by_node, offered.predicted()),
        edges=task.sharded.link_count,
        accuracy=trial and accuracy_of(trial, task, options.min_confidence, by_node.real_predictions()),
        counts=counts_of(dataset, given),
        warnings=(*dataset.warnings, *solution.warnings, *warnings_about(task, algorithm, by_node, open_gap)),
        hints=tuple(hints_about(algorithm, by_node)),
        seconds={"read": read_seconds, "solve": time.perf_counter() - started, "write": 0.0},
    )
    return Run(figures, by_node, found.kept if isinstance(found, Prediction) else None)


def _node_results(dataset: Dataset, options: Options, task: Task, kept: Scored, trial: Trial | None) -> NodeResults:
    return NodeResults(
        dataset=dataset,
        options=options,
        task=task,
        ranked=kept.ranked,
        confidence=kept.confidence,
        confirmed=task.corpus.confirms(kept.ranked) if task.corpus else None,
        happiness=kept.agreement.happiness(),
        happy=kept.agreement.happy(task.sharded, task.objective),
        trial=trial,
        is_unheld=dataset.known.frequencies() == 0,
    )


def _optimality(solution: Solution, task: Task, offered: Scored) -> dict[str, Any]:
    """Return the fields of a result that compare its value with the best possible."""
    value = offered.agreement.value(task.sharded, task.objective)
    bound = upper_bound(solution, task, offered.ranked, value)
    return {
        "value": value,
        "upper_bound": bound,
        "gap": None if bound is None else (bound - value) / bound if bound else 0.0,
        "optimal": bound == value,
        "guarantee": None if bound is None else solution.guarantee,
    }


def node_counts(by_node: NodeResults, offered: int) -> dict[str, Any]:
    """Return the fields of a result that count nodes. `offered` nodes had a prediction before any was withheld."""
    nodes = len(by_node.ranked)
    known = int(by_node.is_known.sum())
    predicted = int(by_node.is_predicted.sum())
    return {
        "nodes": nodes,
        "known": known,
        "predicted": predicted,
        "unreached": nodes - known - offered - _skipped(by_node.task),
        "withheld": offered - predicted,
        "confirmed": None if by_node.confirmed is None else int(by_node.confirmed.any(axis=1).sum()),
        "confirmed_share": by_node.confirmed_share(),
        "new": None if by_node.is_new is None else int(by_node.is_new.any(axis=1).sum()),
    }


def counts_of(dataset: Dataset, task: Task) -> dict[str, int]:
    notices = _skipped(task) - dataset.counts.get("left_unfilled", 0)
    return {**dataset.counts, **({"notices": notices} if notices else {})}


def _skipped(task: Task) -> int:
    return 0 if task.is_skipped is None else int(task.is_skipped.sum())
