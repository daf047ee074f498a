"""`optimize` beside the plain integer program, gco's expansion, and a library's maximum flow."""

import math
import time
from argparse import Namespace
from dataclasses import replace

import numpy as np
from graphs import generated_task, real_tasks, with_known
from measure import median_time, row, table, timed
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse.csgraph import maximum_flow

from happygraph.core.graph.adjacency import row_of_each
from happygraph.core.graph.labels import BLANK
from happygraph.solvers.algorithms import BUILT_IN
from happygraph.solvers.objectives import Objective, value_of
from happygraph.solvers.optimize.budget import Budget
from happygraph.solvers.optimize.flow import build_network, minimum_cut
from happygraph.solvers.optimize.multiway import search_multiway
from happygraph.solvers.optimize.nets import nets_of
from happygraph.solvers.paper.best import best_of_paper
from happygraph.solvers.task import Task

THRESHOLDS = Objective("soft", 0.5), Objective("soft", 0.8), Objective("hard", q=2), Objective("hard", q=3)


def _tasks(options: Namespace) -> dict[str, Task]:
    return dict(real_tasks(options)) or {"generated": generated_task(2_000, 5)[0]}


def _optimize(task: Task, seconds: float = 10, algorithm: str = "optimize") -> tuple[float, float]:
    solution = BUILT_IN[algorithm].run(replace(task, time_limit=seconds))
    return value_of(task.graph, task.objective, solution.ranked[:, 0]), solution.upper_bound or 0.0


def plain_program(task: Task) -> tuple[float, float]:
    """Return HiGHS's seconds and value: x[vertex, colour] binary, and y[net, colour] at most each member's x."""
    nets = nets_of(task.graph, task.objective)
    known = task.known.colours()
    colours = task.known.value_count
    pins = np.arange(len(nets.members))
    in_net = sparse.csr_array((np.ones(len(pins)), (pins, row_of_each(nets.indptr))))
    of_vertex = sparse.csr_array((np.ones(len(pins)), (pins, nets.members)), shape=(len(pins), len(known)))
    at_most = sparse.kron(sparse.hstack([-of_vertex, in_net]), sparse.eye(colours))
    one_each = sparse.kron(sparse.eye(len(known), len(known) + len(nets.weights)), np.ones((1, colours)))
    gains = np.repeat(np.append(np.zeros(len(known)), nets.weights), colours)
    lower = np.zeros(len(gains))
    lower[np.flatnonzero(known != BLANK) * colours + known[known != BLANK]] = 1
    constraints = [LinearConstraint(at_most, ub=0), LinearConstraint(one_each, 1, 1)]
    seconds, found = timed(
        lambda: milp(
            -gains,
            integrality=gains == 0,
            bounds=Bounds(lower, 1),
            constraints=constraints,
            options={"mip_rel_gap": 0, "time_limit": 600},
        )
    )
    return seconds, -found.fun if found.success else math.nan


def proofs(options: Namespace) -> None:
    table(
        "Proofs",
        "graph",
        "objective",
        "20% known: value / bound",
        "seconds",
        "HiGHS: value",
        "seconds",
        "ratio",
        "5% known: gap",
        "seconds",
    )
    for graph, full in _tasks(options).items():
        for objective in Objective("mhv"), Objective("mhe"):
            task, sparser = (replace(with_known(full, share), objective=objective) for share in (0.2, 0.05))
            _optimize(task)
            ours, (value, bound) = median_time(lambda: _optimize(task), options.repeats)  # noqa: B023
            theirs, their_value = plain_program(task)
            seconds, (sparse_value, sparse_bound) = timed(lambda: _optimize(sparser))  # noqa: B023
            row(
                graph,
                objective.name,
                f"{value:.0f} / {bound:.0f}",
                f"{ours:.3f}",
                f"{their_value:.0f}",
                f"{theirs:.2f}",
                f"{theirs / ours:.0f}×",
                f"{1 - sparse_value / sparse_bound:.2%}",
                f"{seconds:.2f}",
            )


def thresholds(options: Namespace) -> None:
    names = [f"ρ = {o.rho}" if o.name == "soft" else f"q = {o.q}" for o in THRESHOLDS]
    table("SoftMHV and HardMHV, 20% known, 10 s: the paper's best → ours (bound)", "graph", *names)
    for graph, full in _tasks(options).items():
        tasks = [replace(with_known(full, 0.2), objective=objective) for objective in THRESHOLDS]
        sparser = replace(with_known(full, 0.05), objective=THRESHOLDS[1])
        papers = [value_of(t.graph, t.objective, best_of_paper(t.graph, t.objective, t.known.colours())) for t in tasks]
        row(
            graph,
            *("{:.0f} → {:.0f} ({:.0f})".format(paper, *_optimize(t)) for paper, t in zip(papers, tasks, strict=True)),
        )
        row(f"{graph}, 5% known", "", "{:.0f} ({:.0f})".format(*_optimize(sparser)), "", "")
    for values in 3, 4, 5:
        task, truth = generated_task(200, values, "sparse")
        task = with_known(replace(task, known=task.known.filled_with(truth[:, None])), 0.3, values)
        tasks = [replace(task, objective=objective) for objective in THRESHOLDS]
        row(
            f"200 nodes, {values} values: ours (bound from exact)",
            *(f"{_optimize(t)[0]:.0f} ({_optimize(t, 30, 'exact')[1]:.0f})" for t in tasks),
        )


def gco_expansion(task: Task) -> tuple[float, float]:
    from gco import cut_general_graph

    known = task.known.colours()
    colours = task.known.value_count
    links = sparse.triu(task.graph.matrix()).tocoo()
    pinned = (known[:, None] != BLANK) & (known[:, None] != np.arange(colours))
    unary = (pinned * (task.graph.strengths()[:, None] + 1)).astype(np.int32)
    arguments = (
        np.column_stack([links.row, links.col]),
        links.data.astype(np.int32),
        unary,
        1 - np.eye(colours, dtype=np.int32),
    )
    seconds, labels = timed(
        lambda: cut_general_graph(*arguments, n_iter=-1, algorithm="expansion", down_weight_factor=1)
    )
    return seconds, value_of(task.graph, task.objective, labels)


def first_reaching(task: Task, target: float) -> float:
    started = time.perf_counter()
    known = task.known.colours()
    with Budget(10, None) as budget:
        colours = best_of_paper(task.graph, task.objective, known)
        reached = any(
            value >= target for value, _ in search_multiway(task.graph, task.objective, known, colours, budget, 0, 0)
        )
    return time.perf_counter() - started if reached else math.inf


def gco(options: Namespace) -> None:
    table("MHE beside gco's expansion, in seconds", "graph", "gco's value", "gco", "we reach it", "ratio")
    for graph, full in _tasks(options).items():
        task = with_known(full, 0.2)
        theirs, value = sorted(gco_expansion(task) for _ in range(options.repeats))[options.repeats // 2]
        ours = sorted(first_reaching(task, value) for _ in range(options.repeats + 1))[options.repeats // 2]
        row(graph, f"{value:.0f}", f"{theirs:.3f}", f"{ours:.3f}", f"{theirs / ours:.1f}×")


def flow(options: Namespace) -> None:
    table("One minimum cut between two values, in milliseconds", "nodes", "ours", "SciPy's maximum_flow", "ratio")
    for nodes in 200, 10_000, 200_000:
        ours, theirs = _one_cut(generated_task(nodes, 2)[0], options.repeats)
        row(f"{nodes:,}", f"{1e3 * ours:.3g}", f"{1e3 * theirs:.3g}", f"{theirs / ours:.1f}×")


def _one_cut(task: Task, repeats: int) -> tuple[float, float]:
    adjacency = task.graph.matrix()
    known = task.known.colours()
    excess = np.select([known == 0, known == 1], [1e6, -1e6])
    network, _ = build_network(len(known), *sparse.triu(adjacency).nonzero())
    stop = np.zeros(1, np.int32)
    size = len(known)
    ours, _ = median_time(lambda: minimum_cut(network, np.ones(adjacency.nnz), excess.copy(), False, stop), repeats + 2)
    from_source = np.maximum(excess, 0)[None]
    to_sink = np.maximum(-excess, 0)[:, None]
    blocks = [[adjacency, np.zeros((size, 1)), to_sink], [from_source, None, None], [np.zeros((1, size)), None, None]]
    capacities = sparse.block_array(blocks).tocsr().astype(np.int32)
    return ours, median_time(lambda: maximum_flow(capacities, size, size + 1), repeats)[0]
