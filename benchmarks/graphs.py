"""The graphs that the benchmarks run on: generated ones, and real ones from a folder."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from happygraph.cli.demo.homophily import homophily_graph
from happygraph.core.compiled import Ints, Mask
from happygraph.core.graph.adjacency import build_graph
from happygraph.core.graph.dataset import build_dataset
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


def real_tasks(folders: list[Path], names: list[str]) -> Iterator[tuple[str, Task]]:
    """Yield each subfolder that has `edges.csv` and `nodes.csv`, with weights if it has them."""
    for folder in folders:
        for edges in sorted(folder.glob("*/edges.csv")):
            if not names or any(map(edges.parent.match, names)):
                with edges.open(encoding="utf-8") as file:
                    weight = "weight" if "weight" in file.readline() else None
                source = FileSource(paths=(edges,), nodes=edges.with_name("nodes.csv"), weight=weight)
                dataset = build_dataset(read_files(source).raw)
                yield edges.parent.name, Task(dataset.sharded, dataset.known, Objective("mhe"), dataset.fingerprints)


def stays_known(ids: Sequence[object], seed: int, rate: float) -> Mask:
    """Mark the nodes for which SHA-256 of `SEED:ID` falls in the lowest `rate` of its range."""
    digests = (hashlib.sha256(f"{seed}:{node}".encode()).digest()[:8] for node in ids)
    return np.array([int.from_bytes(digest, "big") < rate * 2**64 for digest in digests])


def with_known(task: Task, share: float, seed: int = 0) -> Task:
    """Hide values until this share is known. A graph that has fewer is left as it is."""
    known = task.known.present().mean()
    return task if known < 0.5 else replace(hide(replace(task, seed=seed), 1 - share / known)[0], seed=0)
