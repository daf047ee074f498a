"""Why `predict` ranks one node's candidates as it does."""

from typing import NamedTuple

import numpy as np

from ...core.graph.labels import BLANK
from ..task import Task
from .candidates import Evidence
from .fitting import fit_model
from .scopes import Context

SHOWN = 3


class Reason(NamedTuple):
    code: int
    chance: float
    sources: list[str]  # The kinds of evidence that favour it most over the other candidates.
    contributors: list[tuple[int, float]]  # Known nodes with this value, and their share of its diffusion.


def reasons(task: Task, node: int, count: int) -> list[Reason]:
    """Return the best candidates of a blank node; none if the graph says nothing of it."""
    context = Context(task)
    blend, _ = fit_model(context)
    evidence = Evidence(context, task.known)
    if not evidence.predictable[node]:
        return []
    candidates = evidence.candidates(np.array([node]))
    offered = candidates.codes[0] != BLANK
    codes = candidates.codes[0, offered]
    chances = blend.chances(candidates)[0, offered]
    terms = blend.weights[:, None] * candidates.features[:, 0, offered]
    sources, source_of = np.unique([feature.source for feature in candidates.declared], return_inverse=True)
    leads = np.zeros((len(sources), len(codes)))
    np.add.at(leads, source_of, terms - terms.mean(axis=1, keepdims=True))
    influence = context.walks.influence_on(node, context.effort.steps)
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
