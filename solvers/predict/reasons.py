"""Why `predict` ranks one node's candidates as it does."""

from typing import NamedTuple

import numpy as np

from ..compiled import Floats
from ..graph.labels import BLANK
from ..task import Task
from .links import DAMPING, Walks
from .predictor import Predictor

SHOWN = 3


class Reason(NamedTuple):
    code: int
    chance: float
    sources: list[str]  # The kinds of evidence that favour it most over the other candidates.
    contributors: list[tuple[int, float]]  # Known nodes with this value, and their share of its diffusion.


def reasons(task: Task, node: int, count: int) -> list[Reason]:
    """Return the best candidates of a blank node; none if the graph says nothing of it."""
    predictor = Predictor(task)
    if not predictor.evidence.predictable[node]:
        return []
    candidates = predictor.evidence.candidates(np.array([node]))
    offered = candidates.codes[0] != BLANK
    codes, chances = candidates.codes[0, offered], predictor.blend.chances(candidates)[0, offered]
    terms = predictor.blend.weights[:, None] * candidates.features[:, 0, offered]
    sources, source_of = np.unique([name.partition(":")[0] for name in candidates.names], return_inverse=True)
    leads = np.zeros((len(sources), len(codes)))
    np.add.at(leads, source_of, terms - terms.mean(axis=1, keepdims=True))
    influence = _influence(predictor.groundwork.walks, node, predictor.groundwork.effort.steps)
    holders = task.known.matrix().T.tocsr()

    found = []
    for slot in np.argsort(-chances, kind="stable")[:count]:
        known = holders[[codes[slot]]].indices
        strongest = known[np.argsort(-influence[known], kind="stable")[:SHOWN]]
        total = influence[known].sum()
        found.append(
            Reason(
                int(codes[slot]),
                float(chances[slot]),
                [str(sources[source]) for source in np.argsort(-leads[:, slot])[:SHOWN] if leads[source, slot] > 0],
                [(int(other), float(influence[other] / total)) for other in strongest if influence[other] > 0],
            )
        )
    return found


def _influence(walks: Walks, node: int, steps: int) -> Floats:
    """Run the long diffusion backwards: how much of each node's value arrives at this one."""
    adjacency = walks.graph._replace(weights=walks.rows.weights).matrix()
    here, visits = np.zeros(walks.graph.node_count), np.zeros(walks.graph.node_count)
    here[node] = 1
    for _ in range(steps):
        here[:] = np.asarray(adjacency @ (here * DAMPING * walks.per_link))
        visits += here
    return visits * walks.voices()
