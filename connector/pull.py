"""Pulling a subgraph into arrays, with whatever results earlier runs left on it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from .. import cypher
from ..solvers.compiled import Ints
from ..solvers.errors import InputError
from ..solvers.graph.dataset import RawGraph
from .batches import READ_BATCH, in_batches, read_columns
from .database import Database
from .identity import key_expression, likeness_digest
from .links import LinkReader, returned_columns
from .preflight import check_memory
from .records import list_jobs
from .selection import RESULTS, SUFFIXES, Selection, any_of, result_slots


@dataclass(frozen=True)
class Pulled:
    """Every list follows the order of the nodes in `raw`."""

    raw: RawGraph
    ids: Ints
    labels: str  # Cypher for the labels that a node must have,
    key: str  # and for its key.
    keys: list[Any]
    likenesses: list[int | None]  # For the nodes without a key.
    seen: list[Any]  # The property as it stood, or None where it held our own prediction.
    stored: dict[str, list[Any]]  # The result properties, and under "emptied" our fills that someone undid.
    filled_by_other_jobs: int


def node_ids(database: Database, selection: str, **parameters: Any) -> Ints:
    """Return sorted ids, each once: a scan beside writers can meet a node twice."""
    [ids] = read_columns(database, selection, [f"{cypher.ID_FUNCTION}(n)"], **parameters)
    found = np.sort(np.array(ids, np.int64))
    return found[np.diff(found, prepend=-1) > 0]


def pull(database: Database, selection: Selection, force: bool = False) -> Pulled:
    """Read only. A value that any job filled in counts as blank, so predictions never feed themselves."""
    if selection.node_query:
        returned_columns(database, selection.node_query, "--node-query", ("node",))
    if not force:
        check_memory(database, selection)
    key = key_expression(database, selection)
    columns = _read_nodes(database, selection, _expressions(database, selection, key))
    ids, keys, seen = np.array(columns["id"], np.int64), columns["key"], columns["value"]
    if selection.key and len(selection.labels) < 2:
        _check_unique(selection.key, keys)

    values, others = columns.get("linked", seen), columns.get("filled by another", [])
    if any(others):
        values = [None if other else value for other, value in zip(others, values, strict=True)]
    names = (
        keys if None not in keys else [i if key is None else key for key, i in zip(keys, columns["id"], strict=True)]
    )
    reader = LinkReader(database, selection, ids, names, force)
    sources, targets, weights = reader.read()
    counts = {**reader.counts, "nodes_without_key": keys.count(None)}
    raw = RawGraph(
        names, values, sources, targets, weights, [columns[f"text {name}"] for name in selection.text], counts
    )
    stored = {result: columns[result] for result in (*RESULTS, "emptied") if result in columns}
    return Pulled(raw, ids, any_of(selection.labels), key, keys, columns["likeness"], seen, stored, others.count(True))


def _expressions(database: Database, selection: Selection, key: str) -> dict[str, str]:
    slots = result_slots(selection.prefix, selection.property)
    value = f"n.{slots['property']}"
    expressions = {
        "key": key,
        "likeness": f"CASE WHEN {key} IS NULL THEN {cypher.internal('likeness')} END",
        "value": f"CASE WHEN {value} = n.{slots['filled']} THEN null ELSE {value} END",
        **{result: f"n.{slots[result]}" for result in RESULTS},
        **{f"text {name}": f"n.{cypher.name(name)}" for name in selection.text},
    }
    prefixes = {job["prefix"] for job in list_jobs(database) if job["property"] == selection.property}
    if markers := [f"n.{cypher.name(f'{prefix}_filled')}" for prefix in sorted(prefixes - {selection.prefix})]:
        expressions["filled by another"] = f"{value} IN [{', '.join(markers)}]"
    if selection.in_place:
        expressions["emptied"] = (
            f"CASE WHEN NOT coalesce({value} = n.{slots['filled']}, false) THEN n.{slots['filled']} END"
        )
    if selection.values_from:
        names = {part: cypher.name(name) for part, name in selection.values_from._asdict().items()}
        expressions["linked"] = cypher.internal("linked_values", **names)
    return expressions


def _read_nodes(database: Database, selection: Selection, expressions: dict[str, str]) -> dict[str, list[Any]]:
    ids = node_ids(database, selection.nodes())
    lists = ", ".join(f"[n IN nodes | {text}] AS c{place}" for place, text in enumerate(expressions.values()))
    query = cypher.internal("pull_nodes", columns=lists, **selection.node_slots())

    def read(part: slice) -> dict[str, list[Any]]:
        [record] = database.rows(query, ids=ids[part].tolist(), property=selection.property, suffixes=SUFFIXES)
        chunk = dict(zip(["id", *expressions], record, strict=True))
        if any(chunk["likeness"]):
            chunk["likeness"] = list(map(likeness_digest, chunk["likeness"]))
        if chunk["id"] != sorted(chunk["id"]):  # Cypher promises no order.
            order = np.argsort(chunk["id"]).tolist()
            chunk = {name: [column[row] for row in order] for name, column in chunk.items()}
        return chunk

    size = READ_BATCH // 5 if selection.text else READ_BATCH
    chunks = in_batches(database, "Reading nodes", len(ids), size, read, threads=3)
    if not any(chunk["id"] for chunk in chunks):
        raise InputError("No node matches the selection. Check --label, --where and --node-query.")
    return {name: list(chain.from_iterable(chunk.pop(name) for chunk in chunks)) for name in list(chunks[0])}


def _check_unique(name: str, keys: Sequence[Any]) -> None:
    for key, count in Counter(repr(key) for key in keys if key is not None).most_common(1):
        if count > 1:
            raise InputError(f"--key {name} is not unique: {count} nodes have {key:.40}. Name another, or none.")
