"""Why `predict` ranks one node's candidates as it does."""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask
from ...core.graph.labels import BLANK
from ..task import Task
from .blend import Blend
from .candidates import Candidates
from .effort import plan_effort
from .fitting import fit
from .walks import Walks

SHOWN = 3
OWN_PHRASE = "a phrase of its own text"


class Reason(NamedTuple):
    code: int  # After the last known code come the new values.
    chance: float
    sources: list[str]  # The kinds of evidence that favour it most over the other candidates.
    contributors: list[tuple[int, float]]  # Known nodes with this value, and their share of its diffusion.


class Reasoner:
    """Fits once, and then answers for any node."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.ranker = fit(task).ranker
        self.walks = Walks(task.sharded)
        self.steps = 1 if task.has_second_stage else plan_effort(task, np.arange(task.sharded.node_count)).steps

    def reasons(self, node: int, count: int) -> tuple[list[Reason], list[str]]:
        """Return the best candidates of a blank, or none if nothing is known of it; and the new values among them."""
        block = self.ranker.block_of(self.task.sharded.excerpt(np.array([node])))
        if not len(block.nodes):
            return [], []
        ranking = self.ranker.rank(block, count)
        codes, new_values = self.ranker.named(ranking)
        sources = _leading_sources(self.ranker.scoring.blend, self.ranker.scoring.evidence.candidates(block))
        influence = self.walks.influence_on(node, self.steps)
        found = [
            Reason(code, chance, sources.get(code, [OWN_PHRASE]), _contributors(self.task, code, influence))
            for code, chance in zip(codes[0].tolist(), ranking.chances[0].tolist(), strict=True)
            if code != BLANK
        ]
        return found, new_values


def _leading_sources(blend: Blend, candidates: Candidates) -> dict[int, list[str]]:
    """Return, for each candidate of one node, the sources that give it most above their mean."""
    offered = candidates.codes[0] != BLANK
    features = candidates.features[:, 0, offered]
    terms = blend.weights[:, None] * features
    names, source_of = np.unique([feature.source for feature in candidates.declared], return_inverse=True)
    leads = np.zeros((len(names), terms.shape[1]))
    np.add.at(leads, source_of, terms - terms.mean(axis=1, keepdims=True))
    leads *= _has_evidence(features, blend.weights, source_of)
    return {
        code: [str(names[source]) for source in np.argsort(-lead)[:SHOWN] if lead[source] > 0]
        for code, lead in zip(candidates.codes[0, offered].tolist(), leads.T, strict=True)
    }


def _has_evidence(features: Floats, weights: Floats, source_of: Ints) -> Mask:
    """Return (sources, candidates). A source can also lead by what a candidate lacks, and that is no reason for it."""
    is_high = features > features.mean(axis=1, keepdims=True)
    counts_for = np.zeros((source_of.max() + 1, features.shape[1]), bool)
    np.logical_or.at(counts_for, source_of, is_high & (weights[:, None] > 0))
    scores = np.unique(source_of, return_index=True)[1]  # A source's first feature says whether it applies at all.
    return np.asarray(counts_for & (is_high | (features > 0))[scores])


def _contributors(task: Task, code: int, influence: Floats) -> list[tuple[int, float]]:
    holders = np.searchsorted(task.known.indptr, np.flatnonzero(task.known.codes == code), "right") - 1
    strongest = holders[np.argsort(-influence[holders], kind="stable")[:SHOWN]]
    return [(int(other), float(influence[other] / influence[holders].sum())) for other in strongest if influence[other]]
