"""SoftMHV on stochastic block models, in which node v lies in community v % k."""

import csv
import random
from argparse import Namespace
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from measure import row, table

from happygraph.core.graph.adjacency import build_graph
from happygraph.core.graph.labels import BLANK, labels_from
from happygraph.core.graph.sharded import ShardedGraph
from happygraph.solvers.algorithms import BUILT_IN
from happygraph.solvers.objectives import Objective, value_of
from happygraph.solvers.task import Task

RANDOM_MODELS = 30


class BlockModel(NamedTuple):
    n: int
    k: int
    p: float  # The chance of a link inside a community.
    q: float  # Between two.
    known: int  # Nodes in each community.
    seed: int
    rho: float
    best: int = 0  # The best value of other methods.

    def task(self) -> Task:
        n, k, chance = self.n, self.k, random.Random(self.seed).random
        links = [(u, v) for u in range(n) for v in range(u + 1, n) if chance() < (self.q if (v - u) % k else self.p)]
        known = np.where(np.arange(n) < k * self.known, np.arange(n) % k, BLANK).astype(np.int32)
        graph = ShardedGraph.of(build_graph(n, *np.array(links).T))
        return Task(graph, labels_from(known, k), Objective("soft", self.rho), np.arange(n), time_limit=10)


def random_models() -> Iterator[BlockModel]:
    """ρ lies around the share of a node's links that stay in its community, which is where it is hard."""
    dice = random.Random(0)
    for seed in range(RANDOM_MODELS):
        k, p = dice.randint(2, 20), round(dice.uniform(0.05, 0.9), 2)
        q = round(p * dice.uniform(0.02, 0.5), 3)
        rho = min(round(p / (p + (k - 1) * q) * dice.uniform(0.6, 1.5), 2), 1.0)
        yield BlockModel(100 * dice.randint(3, 30), k, p, q, dice.randint(1, 10), seed, rho)


def listed_models(options: Namespace) -> Iterator[BlockModel]:
    for path in (path for folder in options.data for path in folder.glob("soft.tsv")):
        for line in csv.DictReader(path.read_text("utf-8").splitlines(), delimiter="\t"):
            yield BlockModel(**{name: kind(line[name] or 0) for name, kind in BlockModel.__annotations__.items()})


def block_models(options: Namespace) -> None:
    """A `soft.tsv` in --data lists the models, by the fields of `BlockModel`. Otherwise they are drawn at random."""
    columns = "planted", "predict", "greedy", "best other", "ours", "bound", "right: ours", "predict"
    table("SoftMHV on block models, 10 s", "n, k, p, q", "ρ", *columns)
    for model in list(listed_models(options)) or random_models():
        task, planted = model.task(), np.arange(model.n) % model.k
        known = task.known.colours()
        solutions = [BUILT_IN[name].run(task) for name in ("predict", "greedy", "optimize")]
        predicted, greedy, ours = (np.where(known == BLANK, each.ranked[:, 0], known) for each in solutions)
        row(
            ", ".join(map(str, model[:4])),
            str(model.rho),
            *(f"{value_of(task.graph, task.objective, colours):.0f}" for colours in (planted, predicted, greedy)),
            model.best or "",
            f"{value_of(task.graph, task.objective, ours):.0f}",
            f"{solutions[-1].upper_bound:.0f}",
            *(f"{np.mean((colours == planted)[known == BLANK]):.1%}" for colours in (ours, predicted)),
        )
