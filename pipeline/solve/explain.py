"""`explain`: why one node gets its prediction."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.graph.dataset import Dataset
from ...core.text.shortening import shorten
from ...solvers.predict.reasons import Reasoner
from ...solvers.text.mentions import places_of
from ..options import Options
from .finding import find_node, titles_of
from .plain_reasons import in_plain_words
from .task import build_task

CONTEXT = 40  # Characters on each side of a mention.
TITLE_LENGTH = 70


@dataclass(frozen=True)
class Contributor:
    node: Any
    share: float
    linked: bool
    title: str | None  # The start of its title, or else of its first text.


@dataclass(frozen=True)
class Candidate:
    value: Any
    confidence: float
    evidence: list[str]  # The names of the sources that favour it most.
    contributors: list[Contributor]
    text: str | None  # The first mention in the node's text, in «marks».
    new: bool  # Whether no other node has it.

    @property
    def reasons(self) -> list[str]:
        """The evidence in plain words."""
        return in_plain_words(self.evidence)


@dataclass(frozen=True)
class Explanation:
    node: Any
    known: Any  # If the node has a value, the candidates are what would be predicted without it.
    neighbours: int
    known_neighbours: int
    candidates: list[Candidate]
    accepted: list[Any]  # These stand before the candidates.
    left_unfilled: bool  # All that is not accepted has been rejected, so no candidate is predicted.
    title: str | None = None


def explain(dataset: Dataset, options: Options, name: Any) -> Explanation:
    node = find_node(dataset, name)
    task = build_task(dataset, options)
    is_known = bool(len(dataset.known.of(node)))
    task = replace(task, known=task.known.without(np.arange(len(dataset.ids)) == node))
    neighbours = dataset.graph.indices[dataset.graph.indptr[node] : dataset.graph.indptr[node + 1]]
    found, new_values = Reasoner(task).reasons(node, options.top) if len(task.known.codes) else ([], [])
    values = [*dataset.values, *new_values]
    candidates = [
        Candidate(
            values[reason.code],
            reason.chance,
            reason.sources,
            [
                Contributor(dataset.ids[other], share, other in neighbours, _title(dataset, other))
                for other, share in reason.contributors
            ],
            _mention(dataset, node, reason.code, values[reason.code]),
            reason.code not in task.known.codes,
        )
        for reason in found
    ]
    known = dataset.raw_values[node] if is_known else None
    return Explanation(
        node=dataset.ids[node],
        known=known,
        neighbours=len(neighbours),
        known_neighbours=int(task.known.present()[neighbours].sum()),
        candidates=candidates,
        accepted=dataset.decisions.spellings.get(node, []) if dataset.decisions else [],
        left_unfilled=bool(dataset.decisions and dataset.decisions.is_closed[node]),
        title=_title(dataset, node),
    )


def _title(dataset: Dataset, node: int) -> str | None:
    nodes = np.array([node])
    title = titles_of(dataset, nodes)[0] or next(iter(dataset.texts_of(nodes)[0]), "")
    return shorten(str(title), TITLE_LENGTH) or None


def _mention(dataset: Dataset, node: int, code: int, value: Any) -> str | None:
    if dataset.vocabulary is None or dataset.names is None:
        return None
    names = dataset.names.of(code, value)
    text = "\n".join(dataset.texts_of(np.array([node]))[0])
    for start, end in places_of(text, names, dataset.vocabulary.language):
        before = text[max(start - CONTEXT, 0) : start]
        after = text[end : end + CONTEXT]
        quoted = f"{'…' * (start > CONTEXT)}{before}«{text[start:end]}»{after}{'…' * (end + CONTEXT < len(text))}"
        return quoted.replace("\n", " / ")
    return None
