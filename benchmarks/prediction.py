"""`predict` and the paper's algorithms: beside the peers, at scale, and on awkward shapes."""

import itertools
import resource
from argparse import Namespace
from dataclasses import replace

from graphs import generated_task
from link_peers import classify
from measure import isolated, peak_gigabytes, row, table, timed

from happygraph.core.compiled import Ints
from happygraph.solvers.algorithms import BUILT_IN
from happygraph.solvers.objectives import Objective, value_of
from happygraph.solvers.task import Task

PEERS = "DiffusionClassifier", "local_and_global_consistency"


def colour(name: str, task: Task) -> tuple[float, Ints]:
    """Return the seconds and the colours of an algorithm or a peer."""
    if name in PEERS:
        return classify(name, task.graph.matrix(), task.known.colours())
    algorithm = BUILT_IN[name]
    return timed(lambda: algorithm.run(replace(task, objective=Objective(algorithm.objectives[0]))).ranked[:, 0])


def run_generated(name: str, nodes: int, values: int, shape: str = "homophily") -> tuple[float, float]:
    colour(name, generated_task(1_000, 5)[0])  # Loads the compiled code.
    task, truth = generated_task(nodes, values, shape)
    seconds, colours = colour(name, task)
    return seconds, float((colours == truth)[~task.known.present()].mean())


def peers(options: Namespace) -> None:
    table(
        f"{options.nodes:,} nodes, 5 links each, 50 values, 10% known", "algorithm", "time, peak", "right", "÷ predict"
    )
    for name in "predict", *PEERS, "greedy", "growth", "division":
        found = isolated(run_generated, name, options.nodes, 50, repeats=1 if name in PEERS else options.repeats)
        if name == "predict":
            ours = found
        row(
            name,
            found,
            f"{found.quality:.1%}",
            f"{found.seconds / ours.seconds:.1f}× time, {found.gigabytes / ours.gigabytes:.1f}× memory",
        )


def scale(options: Namespace) -> None:
    table("predict at scale", "nodes", "values", "time, peak", "÷ first row", "bytes a link")
    for times, values in (1, 50), (1, 1_000), (1, 5_000), (1, 50_000), (10, 50):
        nodes = times * options.nodes
        found = isolated(run_generated, "predict", nodes, values, repeats=options.repeats)
        if (times, values) == (1, 50):
            first = found
        row(
            f"{nodes:,}",
            f"{values:,}",
            found,
            f"{found.seconds / first.seconds:.1f}×",
            f"{found.gigabytes * 1e9 / (5 * nodes):.0f}",
        )


def shapes(options: Namespace) -> None:
    table(f"Awkward shapes of {options.nodes:,} nodes, in seconds", "algorithm", "random tree", "hub", "path")
    for name in "predict", "growth":
        runs = [
            isolated(run_generated, name, options.nodes, 50, shape, repeats=options.repeats)
            for shape in ("random", "hub", "path")
        ]
        row(name, *(f"{run.seconds:.3g} ({run.seconds / runs[0].seconds:.1f}×)" for run in runs))


def time_limit(options: Namespace) -> None:
    table(f"optimize on {options.nodes:,} nodes", "objective", "limit", "seconds", "value", "bound", "gap", "GB so far")
    task = generated_task(options.nodes, 50)[0]
    small = generated_task(3_000, 5)[0]
    for objective, limit in itertools.product(map(Objective, ("mhv", "mhe", "soft", "hard")), (10, 60)):
        BUILT_IN["optimize"].run(replace(small, objective=objective, time_limit=1))
        limited = replace(task, objective=objective, time_limit=limit)
        seconds, solution = timed(lambda: BUILT_IN["optimize"].run(limited))  # noqa: B023
        value, bound = value_of(task.graph, objective, solution.ranked[:, 0]), solution.upper_bound
        peak = peak_gigabytes(resource.getrusage(resource.RUSAGE_SELF))
        gap = 1 - value / bound
        row(objective.name, limit, f"{seconds:.1f}", f"{value:,.0f}", f"{bound:,.0f}", f"{gap:.1%}", f"{peak:.2f}")
