"""From a dataset to a result: run the algorithm, then score what it gave."""

import time

import numpy as np

from ..solvers.algorithms import Algorithm, find_algorithm
from ..solvers.compiled import Ints, Mask
from ..solvers.errors import InputError
from ..solvers.graph.dataset import Dataset
from ..solvers.graph.labels import BLANK
from ..solvers.graph.reach import reached_from
from ..solvers.objectives import Objective, agreement
from ..solvers.paper.bounds import paper_bound
from ..solvers.progress import progress
from ..solvers.task import Solution, Task
from ..solvers.text import build_corpus
from .options import Options
from .outcome import Outcome
from .result import Result
from .trust import accuracy_of, try_out, warnings_about

TOLERANCE = 1e-9


def algorithm_of(options: Options) -> Algorithm:
    """Check that the options go together. This is cheap, so callers do it before they read anything."""
    algorithm = find_algorithm(options.algorithm, options.objective)
    if options.min_confidence and options.algorithm != "predict":
        raise InputError(f"{options.algorithm} gives no confidence. Leave out --min-confidence, or use predict.")
    return algorithm


def build_task(
    dataset: Dataset,
    options: Options,
    scheduled: bool = False,
    earlier: Ints | None = None,
    interruptible: bool = False,
) -> Task:
    """A `scheduled` search is limited by work unless told otherwise, so that it repeats."""
    if not len(dataset.known.codes):
        raise InputError(
            f"None of the {dataset.graph.node_count:,} nodes has a value of {options.property!r}, so there is "
            "nothing to learn from. Give some nodes a value, or check --property."
        )
    algorithm = algorithm_of(options)
    time_limit, work_limit = options.time_limit, options.work_limit
    if time_limit is None and work_limit is None:
        time_limit, work_limit = (None, algorithm.default_limit) if scheduled else (algorithm.default_limit, None)
    if dataset.texts is not None:
        progress("Reading the texts")
    return Task(
        graph=dataset.graph,
        known=dataset.known,
        objective=Objective(options.objective or algorithm.objectives[0], options.rho, options.q),
        fingerprints=dataset.fingerprints,
        is_list=dataset.is_list,
        top=options.top,
        corpus=None if dataset.texts is None else build_corpus(dataset.texts, dataset.values),
        seed=options.seed,
        time_limit=time_limit,
        work_limit=work_limit,
        earlier=earlier,
        interruptible=interruptible,
    )


def solve_dataset(
    dataset: Dataset,
    options: Options,
    read_seconds: float = 0.0,
    *,
    scheduled: bool = False,
    tested: bool = False,
    earlier: Ints | None = None,
    interruptible: bool = False,
) -> Result:
    """With `tested`, an algorithm that holds nothing out is run a second time to measure its accuracy."""
    started = time.perf_counter()
    algorithm, task = algorithm_of(options), build_task(dataset, options, scheduled, earlier, interruptible)
    progress("Solving")
    solution = algorithm.run(task)
    trial = solution.trial or (try_out(task, algorithm) if tested else None)
    ranked = usable_predictions(solution, task, algorithm)
    tally = agreement(task.graph, task.known.filled_with(ranked))
    value, offered = tally.value(task.graph, task.objective), int(np.count_nonzero(ranked[:, 0] != BLANK))
    bound = _bound(solution, task, ranked, value)

    kept = _of_one_type(dataset, ranked)
    if options.min_confidence and solution.confidence is not None:
        kept &= solution.confidence >= options.min_confidence
    confidence = solution.confidence
    if not kept[ranked != BLANK].all():
        order = np.argsort(~kept, axis=1, kind="stable")
        ranked = np.take_along_axis(np.where(kept, ranked, BLANK), order, 1)
        confidence = None if confidence is None else np.take_along_axis(confidence, order, 1)
        tally = agreement(task.graph, task.known.filled_with(ranked))
    confirmed = task.corpus.mentioned().holds(np.arange(len(ranked)), ranked) if task.corpus else None
    happy = tally.happy(task.graph, task.objective)
    outcome = Outcome(dataset, options, ranked, confidence, confirmed, tally.happiness(), happy, trial)

    known, predicted = int(outcome.is_known.sum()), int(outcome.is_predicted.sum())
    warnings = [
        *solution.warnings,
        *warnings_about(task, trial, ranked[outcome.is_predicted, 0], options.algorithm == "predict"),
    ]
    sureness = float(confidence[ranked != BLANK].mean()) if confidence is not None and predicted else None
    if options.algorithm == "exact" and bound is not None and bound > value:
        warnings.append(
            "This colouring is the best found, but unproven: the limit ran out. Give a longer --time-limit."
        )
    return Result(
        objective=task.objective.name,
        algorithm=options.algorithm,
        value=value,
        upper_bound=bound,
        gap=None if bound is None else (bound - value) / bound if bound else 0.0,
        optimal=bound == value,
        guarantee=None if bound is None else solution.guarantee,
        nodes=task.graph.node_count,
        edges=task.graph.link_count,
        known=known,
        predicted=predicted,
        unreached=task.graph.node_count - known - offered,
        withheld=offered - predicted,
        confirmed=None if confirmed is None else int(confirmed.any(axis=1).sum()),
        accuracy=trial and accuracy_of(trial, task.known, options.min_confidence, sureness),
        counts=dict(dataset.counts),
        warnings=tuple(warnings),
        seconds={"read": read_seconds, "solve": time.perf_counter() - started, "write": 0.0},
        _outcome=outcome,
    )


def usable_predictions(solution: Solution, task: Task, algorithm: Algorithm) -> Ints:
    """Blank the rows of known nodes, and of nodes that a colouring algorithm could say nothing about."""
    present = task.known.present()
    usable = ~present if algorithm.ranks else ~present & reached_from(task.graph, present)
    return np.where(usable[:, None], solution.ranked, np.int32(BLANK))


def _bound(solution: Solution, task: Task, ranked: Ints, value: float) -> float | None:
    """Bounds hold for one value a node. Lists can agree with several colours at once, and have none."""
    if task.known.sizes().max() > 1 or (ranked[:, 1:] != BLANK).any():
        return None
    bound = solution.upper_bound
    if bound is None:
        bound = paper_bound(task.graph, task.objective, task.known.colours())
    is_rounding = (task.graph.weights % 1).any() and abs(bound - value) <= 2 * TOLERANCE * value
    return value if is_rounding else float(bound)


def _of_one_type(dataset: Dataset, ranked: Ints) -> Mask:
    """Mark the values of the same type as their row's best: a list in Neo4j cannot mix types."""
    _, kinds = np.unique([type(value).__name__ for value in dataset.values], return_inverse=True)
    return np.asarray((kinds[ranked] == kinds[ranked[:, :1]]) & (ranked != BLANK))
