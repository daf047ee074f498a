"""The job on a NetworkX graph."""

import time
from typing import Any

import networkx as nx

from ..formats.networks import from_networkx
from ..solvers.errors import InputError, suggestion
from ..solvers.graph.dataset import build_dataset
from .options import Options, names_of
from .result import Result
from .solving import algorithm_of, solve_dataset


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
    started, chosen = time.perf_counter(), Options(property=property, **options)
    algorithm_of(chosen)
    raw = from_networkx(graph, chosen.property, chosen.weight, chosen.text)
    dataset = build_dataset(raw, chosen.separator, chosen.exact_values)
    return solve_dataset(dataset, chosen, time.perf_counter() - started)
