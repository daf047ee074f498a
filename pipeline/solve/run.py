"""From a dataset to a result: run the algorithm, then score what it gave."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ...core.compiled import Ints
from ...core.graph.dataset import Dataset
from ...core.progress import progress
from ...solvers.task import Solution, Task, Trial
from ..options import Options
from .accuracy import accuracy_of, try_out
from .decisions import accepted_first, without_rejected
from .figures import Figures
from .hints import hints_about
from .node_results import NodeResults
from .score import Scored, score, top_ups, upper_bound, usable_predictions, withhold
from .task import algorithm_of, build_task
from .warnings import warnings_about


class Run(NamedTuple):
    """A finished run: what users get, and the arrays from which files, reports and writes are made."""

    figures: Figures
    by_node: NodeResults

    def updated(self, **fields: Any) -> "Run":
        return Run(replace(self.figures, **fields), self.by_node)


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
) -> Run:
    """With `tested`, an algorithm that holds nothing out is run a second time to measure its accuracy."""
    started = time.perf_counter()
    algorithm = algorithm_of(options)
    task = build_task(dataset, options, scheduled, earlier, further_values, interruptible, min_values)
    progress("Solving")
    found = solution = algorithm.run(task)
    if task.rejected and not algorithm.learns:
        solution = without_rejected(found, task, task.rejected)
    trial = solution.trial or (try_out(task, algorithm) if tested else None)
    dataset = dataset.with_new_values(solution.new_values)
    given = task
    task = replace(task, known=task.known.with_more_values(len(solution.new_values)))

    ranked, confidence = usable_predictions(solution, task, algorithm), solution.confidence
    if dataset.decisions:
        top = options.top if dataset.is_list else 1
        ranked, confidence = accepted_first(ranked, confidence, dataset.decisions.accepted, top)
    offered = score(dataset, ranked, confidence)
    by_node = _node_results(dataset, options, given, withhold(offered, dataset, options.min_confidence), trial)
    by_node = replace(by_node, top_ups=top_ups(solution, task, options.min_confidence))
    optimality = _optimality(solution, task, offered)
    notices = _skipped(given) - dataset.counts.get("left_unfilled", 0)
    open_gap = optimality["gap"] if solution is found else None  # Else no longer search would close it.
    figures = Figures(
        objective=task.objective.name,
        algorithm=options.algorithm,
        **optimality,
        **_node_counts(by_node, offered),
        edges=task.sharded.link_count,
        accuracy=trial and accuracy_of(trial, task, options.min_confidence, by_node.real_predictions()),
        counts={**dataset.counts, **({"notices": notices} if notices else {})},
        warnings=(*dataset.warnings, *solution.warnings, *warnings_about(task, algorithm, by_node, open_gap)),
        hints=tuple(hints_about(algorithm, by_node)),
        seconds={"read": read_seconds, "solve": time.perf_counter() - started, "write": 0.0},
    )
    return Run(figures, by_node)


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


def _node_counts(by_node: NodeResults, offered: Scored) -> dict[str, Any]:
    """Return the fields of a result that count nodes."""
    nodes = len(by_node.ranked)
    known = int(by_node.is_known.sum())
    predicted = int(by_node.is_predicted.sum())
    return {
        "nodes": nodes,
        "known": known,
        "predicted": predicted,
        "unreached": nodes - known - offered.predicted() - _skipped(by_node.task),
        "withheld": offered.predicted() - predicted,
        "confirmed": None if by_node.confirmed is None else int(by_node.confirmed.any(axis=1).sum()),
        "confirmed_share": by_node.confirmed_share(),
        "new": None if by_node.is_new is None else int(by_node.is_new.any(axis=1).sum()),
    }


def _skipped(task: Task) -> int:
    return 0 if task.is_skipped is None else int(task.is_skipped.sum())
