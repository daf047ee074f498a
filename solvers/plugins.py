"""Algorithms that other installed packages add."""

from dataclasses import dataclass
from importlib.metadata import entry_points

import numpy as np
from scipy import sparse

from ..core.compiled import Ints
from ..core.errors import InputError
from ..core.graph.labels import BLANK
from .task import Solution, Task

GROUP = "happygraph.algorithms"


@dataclass(frozen=True, kw_only=True)
class Problem:
    """What an added algorithm is given. It returns one value code for each node."""

    adjacency: "sparse.csr_array[np.float64]"  # Symmetric, holding the weights.
    known: Ints  # A value code for each node, or -1 for a blank.
    objective: str
    needs: Ints  # How many neighbours must agree for each node to be happy.
    seed: int
    time_limit: float | None


def plugin_names() -> list[str]:
    return sorted(entry_points(group=GROUP).names)


def run_plugin(name: str, task: Task) -> Solution:
    known = task.known.colours()
    problem = Problem(
        adjacency=task.graph.matrix().copy(),
        known=known.copy(),
        objective=task.objective.name,
        needs=task.objective.needs(task.graph.degrees()),
        seed=task.seed,
        time_limit=task.time_limit,
    )
    try:
        colours = np.asarray(entry_points(group=GROUP)[name].load()(problem))
    except Exception as error:
        raise InputError(f"The added algorithm {name!r} failed: {error!r}. Report it to its authors.") from error
    if (
        colours.shape != known.shape
        or colours.dtype.kind not in "iu"
        or not np.isin(colours, np.append(known, BLANK)).all()
    ):
        raise InputError(f"The added algorithm {name!r} must return one code a node, each a known value's or -1.")
    return Solution(colours.astype(np.int32)[:, None])
