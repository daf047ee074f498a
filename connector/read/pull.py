"""Pulling a subgraph into arrays, with whatever results earlier runs left on it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.compiled import Ints
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.raw import RawGraph
from ...core.results import DECISION_LISTS, RESULTS
from ..database import Database
from ..identity import Recognition, node_names, recognition_of
from ..selection import Selection
from .links import LinkReader
from .nodes import NodeBlock, node_ids, read_nodes
from .preflight import check_memory


@dataclass(frozen=True)
class Pulled:
    """Every list follows the order of the nodes in `raw`."""

    raw: RawGraph
    ids: Ints
    recognition: Recognition
    labels: list[str]  # Each node's main label.
    keys: list[Any]
    signatures: list[int | None]  # For the nodes without a key.
    seen: list[Any]  # The property as it stood, or None where it held our own prediction.
    decided: list[Any]  # The decisions as they stood.
    stored: dict[str, list[Any]]  # The result properties, and under "emptied" our fills that someone undid.
    filled_by_other_jobs: int


def pull(database: Database, selection: Selection, force: bool = False, ids: Ints | None = None) -> Pulled:
    """Read only, all nodes or those with these sorted `ids`.

    A value that any job filled in counts as blank, so predictions never feed themselves.
    """
    ids = node_ids(database, selection.nodes()) if ids is None else ids
    if not force:
        check_memory(database, selection, ids)
    recognition = recognition_of(database, selection, ids)
    nodes = read_nodes(database, ids, recognition)
    names = name_nodes(nodes, selection)
    reader = LinkReader(database, selection, np.array(nodes.fields["id"], np.int64), names, force)
    return pulled_from(RawGraph(names, nodes.columns, *reader.read(), reader.counts), nodes, recognition)


def name_nodes(nodes: NodeBlock, selection: Selection) -> list[Any]:
    if not nodes.fields["id"]:
        raise no_node()
    if selection.key and len(selection.labels) < 2:
        _check_unique(selection.key, nodes.fields["key"])
    return node_names(nodes.fields["key"], nodes.fields["id"], _labels(nodes, selection))


def no_node() -> InputError:
    return InputError(
        f"No node matches the selection. Check {flag('label')}, {flag('where')} and {flag('node_query')}."
    )


def pulled_from(raw: RawGraph, nodes: NodeBlock, recognition: Recognition) -> Pulled:
    fields = nodes.fields
    counts = {**raw.counts, "nodes_without_key": fields["key"].count(None)}
    selection = recognition.selection
    origin = f"the {' and '.join(selection.labels) or 'chosen'} nodes in Neo4j"
    warnings = [*raw.warnings, *_about_odd_decisions(fields["decided"], raw.ids, selection.prefix)]
    return Pulled(
        raw=replace(raw, counts=counts, warnings=warnings, origin=origin),
        ids=np.array(fields["id"], np.int64),
        recognition=recognition,
        labels=_labels(nodes, selection),
        keys=fields["key"],
        signatures=fields["signature"],
        seen=fields["value"],
        decided=fields["decided"],
        stored={result: fields[result] for result in (*RESULTS, "emptied") if result in fields},
        filled_by_other_jobs=fields.get("filled by another", []).count(True),
    )


def _about_odd_decisions(cells: Sequence[Any], names: Sequence[Any], prefix: str) -> Iterator[str]:
    for place, decision in enumerate(DECISION_LISTS if any(cells) else ()):
        if odd := [name for name, cell in zip(names, cells, strict=True) if cell and cell[place] is False]:
            yield (
                f"{prefix}_{decision} is not a list on {len(odd):,} nodes, such as {odd[0]!r:.60}, so it was passed "
                "over. If it is a decision, write it as ['value']."
            )


def _labels(nodes: NodeBlock, selection: Selection) -> list[str]:
    return nodes.fields["labels"] if "labels" in nodes.fields else [selection.labels[0]] * len(nodes.fields["id"])


def _check_unique(name: str, keys: Sequence[Any]) -> None:
    for key, count in Counter(repr(key) for key in keys if key is not None).most_common(1):
        if count > 1:
            raise InputError(
                f"{flag('key')} {name} is not unique: {count} nodes have {key:.40}. Name another, or none."
            )
