"""The graphs that the benchmarks run on: generated ones, and real ones from a folder."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from labelled import graph_folders, open_text

from happygraph.cli.demo.homophily import homophily_graph
from happygraph.core.compiled import Ints
from happygraph.core.graph.adjacency import build_graph
from happygraph.core.graph.building import build_dataset
from happygraph.core.graph.labels import BLANK, labels_from
from happygraph.core.graph.sharded import ShardedGraph
from happygraph.formats.registry import read_files
from happygraph.formats.source import FileSource
from happygraph.pipeline.solve.accuracy import hide
from happygraph.solvers.objectives import Objective
from happygraph.solvers.task import Task

LOYALTY = 0.6
KNOWN_SHARE = 0.1


class Generated(NamedTuple):
    sources: Ints
    targets: Ints
    truth: Ints
    known: Ints


def generate(nodes: int, values: int, shape: str = "homophily") -> Generated:
    """Besides the homophily model: a `hub`, a `path`, and a `random` graph with as few links as they have.

    `sparse` is the homophily model with two links a node in place of five.
    """
    sources, targets, truth = homophily_graph(nodes, values, 2 if shape == "sparse" else 5, LOYALTY)
    random = np.random.default_rng(1)
    if shape in ("hub", "path", "random"):
        sources = np.arange(1, nodes)
        targets = {"hub": 0 * sources, "path": sources - 1, "random": random.integers(sources)}[shape]
    return Generated(sources, targets, truth, np.where(random.random(nodes) < KNOWN_SHARE, truth, np.int32(BLANK)))


def generated_task(nodes: int, values: int, shape: str = "homophily") -> tuple[Task, Ints]:
    sources, targets, truth, known = generate(nodes, values, shape)
    graph = build_graph(nodes, sources, targets)
    return Task(ShardedGraph.of(graph), labels_from(known, values), Objective("mhe"), np.arange(nodes)), truth


def real_tasks(options: Namespace) -> Iterator[tuple[str, Task]]:
    """Yield each graph of --data, with weights if it has them."""
    for name, edges, nodes in graph_folders(options):
        with open_text(edges) as file:
            weight = "weight" if "weight" in file.readline() else None
        dataset = build_dataset(read_files(FileSource(paths=(edges,), nodes=nodes, weight=weight)).raw)
        yield name, Task(dataset.sharded, dataset.known, Objective("mhe"), dataset.fingerprints)


def with_known(task: Task, share: float, seed: int = 0) -> Task:
    """Hide values until this share is known. A graph that has fewer is left as it is."""
    known = task.known.present().mean()
    return task if known < 0.5 else replace(hide(replace(task, seed=seed), 1 - share / known)[0], seed=0)
