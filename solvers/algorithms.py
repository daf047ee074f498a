"""The algorithms by name, and what each can do."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..core.compiled import Ints
from ..core.errors import InputError, suggestion
from ..core.graph.adjacency import Graph
from .objectives import Objective
from .optimize.search import search
from .paper.community import community
from .paper.division import division
from .paper.greedy import greedy
from .paper.growth import growth
from .paper.guarantees import best_guarantee, greedy_guarantee, growth_guarantee
from .plugins import plugin_names, run_plugin
from .predict.predictor import predict
from .task import Solution, Task


class Algorithm(NamedTuple):
    """What an algorithm can do. Callers ask this, and never its name."""

    run: Callable[[Task], Solution]
    objectives: tuple[str, ...]  # The first is the default.
    ranks: bool = False  # It aims at true values, and can give a node several.
    learns: bool = False  # It fits itself to the known values, and so gives confidences.
    proves: bool = False  # It is run for a proof: too slow to compare by default, and a gap gets a warning.
    distributes: bool = False  # It works shard by shard, and so on a cluster.
    keeps_models: bool = False  # It can fill in new nodes without the rest of the graph.
    default_limit: float | None = None  # Seconds, or units of work, for one that searches.


def _approximate(
    colour: Callable[[Graph, Objective, Ints], Ints], guarantee: Callable[[Graph, Objective, Ints], str], task: Task
) -> Solution:
    problem = task.graph, task.objective, task.known.colours()
    return Solution(colour(*problem)[:, None], guarantee=guarantee(*problem))


def _community(task: Task) -> Solution:
    return Solution(community(task.graph, task.known, task.width))


_NODES = "mhv", "soft", "hard"
BUILT_IN = {
    "predict": Algorithm(predict, ("mhe", *_NODES), ranks=True, learns=True, distributes=True, keeps_models=True),
    "community": Algorithm(_community, ("mhe", *_NODES), ranks=True),
    "optimize": Algorithm(partial(search, largest_program=60_000), (*_NODES, "mhe"), default_limit=10),
    "exact": Algorithm(partial(search, largest_program=5_000_000), (*_NODES, "mhe"), proves=True, default_limit=60),
    "greedy": Algorithm(partial(_approximate, greedy, greedy_guarantee), _NODES),
    "growth": Algorithm(partial(_approximate, growth, growth_guarantee), _NODES),
    "division": Algorithm(partial(_approximate, division, best_guarantee), ("mhe",)),
}


def find_algorithm(name: str, objective: str | None = None) -> Algorithm:
    if name not in BUILT_IN:
        if name not in plugin_names():
            raise InputError(f"There is no algorithm {name!r}. {suggestion(name, [*BUILT_IN, *plugin_names()])}")
        return Algorithm(partial(run_plugin, name), (*_NODES, "mhe"))
    algorithm = BUILT_IN[name]
    if objective is not None and objective not in algorithm.objectives:
        others = [other for other, candidate in BUILT_IN.items() if objective in candidate.objectives]
        raise InputError(
            f"{name} does not work on the objective {objective}. {name} takes "
            f"{', '.join(algorithm.objectives)}; {objective} goes with {', '.join(others)}."
        )
    return algorithm
