"""The job on a NetworkX graph."""

import time
from typing import Any

import networkx as nx

from ...core.errors import InputError, suggestion
from ...formats.graphs.networkx import from_networkx
from ..options import Options, columns_of, names_of
from .result import Result
from .run import solve_dataset
from .task import algorithm_of, dataset_of


def solve(graph: "nx.Graph[Any]", property: str = "attribute", **options: Any) -> Result:
    """Fill in a node attribute of any NetworkX graph, which is left unchanged.

    The options are the flags of `happygraph solve`, such as `algorithm`, `objective`, `weight`,
    `text`, `top`, `min_confidence`, `time_limit` and `seed`. Raises InputError.

    >>> path = nx.path_graph(6)
    >>> path.nodes[0]["club"], path.nodes[5]["club"] = "red", "blue"
    >>> solve(path, property="club").predictions
    {1: 'red', 2: 'red', 3: 'blue', 4: 'blue'}
    """
    for name in options.keys() - names_of(Options):
        raise InputError(f"There is no option {name!r}. {suggestion(name, names_of(Options))}")
    started = time.perf_counter()
    chosen = Options(property=property, **options)
    algorithm_of(chosen)
    raw = from_networkx(graph, columns_of(chosen), chosen.weight)
    dataset = dataset_of(raw, chosen)
    return solve_dataset(dataset, chosen, time.perf_counter() - started).result
