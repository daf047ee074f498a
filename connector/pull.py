"""Pulling a subgraph into arrays, with whatever results earlier runs left on it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from .. import cypher
from ..core.columns import FEATURES, VALUES, Column, NodeColumns
from ..core.compiled import Ints
from ..core.errors import InputError
from ..core.graph.dataset import RawGraph
from ..core.results import RESULTS, SUFFIXES, leaking_feature, result_names
from .batches import READ_BATCH, in_batches, read_columns
from .database import Database
from .identity import key_expression, signature_digest
from .links import LinkReader, returned_columns
from .preflight import check_memory
from .records import list_jobs
from .selection import Selection, any_of, result_slots

Fields = dict[str, list[Any]]  # What each expression gave, for each node.


@dataclass(frozen=True)
class Pulled:
    """Every list follows the order of the nodes in `raw`."""

    raw: RawGraph
    ids: Ints
    labels: str  # Cypher for the labels that a node must have,
    key: str  # and for its key.
    keys: list[Any]
    signatures: list[int | None]  # For the nodes without a key.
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
    fields, columns = _read_nodes(database, selection, _expressions(database, selection, key))
    ids = np.array(fields["id"], np.int64)
    keys = fields["key"]
    if selection.key and len(selection.labels) < 2:
        _check_unique(selection.key, keys)
    names = keys if None not in keys else [i if key is None else key for key, i in zip(keys, fields["id"], strict=True)]
    reader = LinkReader(database, selection, ids, names, force)
    sources, targets, weights = reader.read()
    counts = {**reader.counts, "nodes_without_key": keys.count(None)}
    return Pulled(
        raw=RawGraph(names, columns, sources, targets, weights, counts),
        ids=ids,
        labels=any_of(selection.labels),
        key=key,
        keys=keys,
        signatures=fields["signature"],
        seen=fields["value"],
        stored={result: fields[result] for result in (*RESULTS, "emptied") if result in fields},
        filled_by_other_jobs=fields.get("filled by another", []).count(True),
    )


def _expressions(database: Database, selection: Selection, key: str) -> dict[str, str]:
    slots = result_slots(selection.prefix, selection.property)
    value = f"n.{slots['property']}"
    expressions = {
        "key": key,
        "signature": f"CASE WHEN {key} IS NULL THEN {cypher.internal('signature')} END",
        "value": f"CASE WHEN {value} = n.{slots['filled']} THEN null ELSE {value} END",
        **{result: f"n.{slots[result]}" for result in RESULTS},
        **{_field_of(column): f"n.{cypher.name(column.name)}" for column in selection.evidence_columns()},
    }
    jobs = list_jobs(database)
    results = {name for job in jobs for name in result_names(job["prefix"])}
    for kind, name in selection.columns:
        if kind is FEATURES and name in results:
            raise leaking_feature(name)
    prefixes = {job["prefix"] for job in jobs if job["property"] == selection.property}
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


def _field_of(column: Column) -> str:
    return f"{column.kind.option} {column.name}"


def _read_nodes(database: Database, selection: Selection, expressions: dict[str, str]) -> tuple[Fields, NodeColumns]:
    ids = node_ids(database, selection.nodes())
    lists = ", ".join(f"[n IN nodes | {text}] AS c{place}" for place, text in enumerate(expressions.values()))
    query = cypher.internal("pull_nodes", columns=lists, **selection.node_slots())

    def read(part: slice) -> tuple[Fields, NodeColumns]:
        [record] = database.rows(query, ids=ids[part].tolist(), property=selection.property, suffixes=SUFFIXES)
        chunk = dict(zip(["id", *expressions], record, strict=True))
        if any(chunk["signature"]):
            chunk["signature"] = list(map(signature_digest, chunk["signature"]))
        if chunk["id"] != sorted(chunk["id"]):  # Cypher promises no order.
            order = np.argsort(chunk["id"]).tolist()
            chunk = {name: [column[row] for row in order] for name, column in chunk.items()}
        return chunk, _split_off_columns(chunk, selection)

    size = min(READ_BATCH, *(column.kind.chunk_size for column in selection.columns))
    chunks = in_batches(database, "Reading nodes", len(ids), size, read, threads=3)
    if not any(chunk["id"] for chunk, _ in chunks):
        raise InputError("No node matches the selection. Check --label, --where and --node-query.")
    fields = {name: list(chain.from_iterable(chunk.pop(name) for chunk, _ in chunks)) for name in list(chunks[0][0])}
    return fields, NodeColumns.concatenate([columns for _, columns in chunks])


def _split_off_columns(chunk: Fields, selection: Selection) -> NodeColumns:
    """Pack a chunk's node columns, and drop their raw cells from it."""
    values = chunk.pop("linked", chunk["value"])
    if any(others := chunk.get("filled by another", [])):
        values = [None if other else value for other, value in zip(others, values, strict=True)]
    evidence = {column: chunk.pop(_field_of(column)) for column in selection.evidence_columns()}
    return NodeColumns.pack({Column(VALUES, selection.property): values, **evidence})


def _check_unique(name: str, keys: Sequence[Any]) -> None:
    for key, count in Counter(repr(key) for key in keys if key is not None).most_common(1):
        if count > 1:
            raise InputError(f"--key {name} is not unique: {count} nodes have {key:.40}. Name another, or none.")
