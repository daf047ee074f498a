"""`explain`: why one node gets its prediction."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.graph.dataset import Dataset
from ...formats.tables.ids import id_key
from ...solvers.predict.reasons import reasons
from ...solvers.text import find_mentions
from ..options import Options
from .task import build_task

CONTEXT = 40  # Characters on each side of a mention.


@dataclass(frozen=True)
class Contributor:
    node: Any
    share: float
    linked: bool


@dataclass(frozen=True)
class Candidate:
    value: Any
    confidence: float
    evidence: list[str]
    contributors: list[Contributor]
    text: str | None  # The first mention in the node's text, in «marks».


@dataclass(frozen=True)
class Explanation:
    node: Any
    known: Any  # If the node has a value, the candidates are what would be predicted without it.
    neighbours: int
    known_neighbours: int
    candidates: list[Candidate]


def explain(dataset: Dataset, options: Options, name: str) -> Explanation:
    node = _find(dataset, name)
    task = build_task(dataset, options)
    is_known = bool(len(task.known.of(node)))
    task = replace(task, known=task.known.without(np.arange(len(dataset.ids)) == node))
    neighbours = dataset.graph.indices[dataset.graph.indptr[node] : dataset.graph.indptr[node + 1]]
    candidates = [
        Candidate(
            dataset.values[reason.code],
            reason.chance,
            reason.sources,
            [Contributor(dataset.ids[other], share, other in neighbours) for other, share in reason.contributors],
            _mention(dataset.text_of(node), dataset.values[reason.code]),
        )
        for reason in (reasons(task, node, options.top) if len(task.known.codes) else [])
    ]
    known = dataset.raw_values[node] if is_known else None
    return Explanation(
        dataset.ids[node], known, len(neighbours), int(task.known.present()[neighbours].sum()), candidates
    )


def _find(dataset: Dataset, name: str) -> int:
    names = [str(node_id) for node_id in dataset.ids]
    if name in names:
        return names.index(name)
    if id_key(name) in (keys := list(map(id_key, names))):
        return keys.index(id_key(name))
    if id_key(name) in (dois := list(dataset.captions().get("doi", []))):
        return dois.index(id_key(name))
    raise InputError(
        f"No node has the id {name!r}. Ids here look like {names[0]!r}; in Neo4j, --key says which property."
    )


def _mention(text: str, value: Any) -> str | None:
    for start, end in find_mentions(text, value):
        before = text[max(start - CONTEXT, 0) : start]
        after = text[end : end + CONTEXT]
        quoted = f"{'…' * (start > CONTEXT)}{before}«{text[start:end]}»{after}{'…' * (end + CONTEXT < len(text))}"
        return quoted.replace("\n", " / ")
    return None
