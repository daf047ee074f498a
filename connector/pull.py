"""Pulling a subgraph into arrays, with whatever results earlier runs left on it."""

import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from neo4j.exceptions import BrokenRecordError

from .. import cypher
from ..core.columns import FEATURES, VALUES, Column, NodeColumns
from ..core.compiled import Ints
from ..core.errors import InputError
from ..core.graph.dataset import RawGraph
from ..core.results import RESULTS, leaking_feature, result_names
from .batches import READ_BATCH, in_batches, read_columns
from .database import Database
from .identity import Recognition, main_label, node_names, recognition_of, signature_digest
from .links import LinkReader, returned_columns
from .preflight import check_memory
from .records import result_owners
from .selection import Selection, result_slots
from .temporal import exactly, is_out_of_range, may_be_inexact, restored

Fields = dict[str, list[Any]]  # What each expression gave, for each node.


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
    ids = node_ids(database, selection.nodes())
    recognition = recognition_of(database, selection, ids)
    fields, columns = _read_nodes(database, ids, recognition)
    ids = np.array(fields["id"], np.int64)
    keys = fields["key"]
    if selection.key and len(selection.labels) < 2:
        _check_unique(selection.key, keys)
    labels = fields.get("labels") or [selection.labels[0]] * len(ids)
    names = node_names(keys, fields["id"], labels)
    reader = LinkReader(database, selection, ids, names, force)
    sources, targets, weights = reader.read()
    counts = {**reader.counts, "nodes_without_key": keys.count(None)}
    return Pulled(
        raw=RawGraph(names, columns, sources, targets, weights, counts),
        ids=ids,
        recognition=recognition,
        labels=labels,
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
    if len(selection.labels) != 1:
        expressions["labels"] = "labels(n)"
    owners = result_owners(database)
    results = {name for prefix, _ in owners for name in result_names(prefix)}
    for kind, name in selection.columns:
        if kind is FEATURES and name in results:
            raise leaking_feature(name)
    prefixes = {prefix for prefix, name in owners if name == selection.property}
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


class _NodeReader:
    """Reads chunks plainly, which is quicker, until it meets a date or time that the driver may have changed."""

    def __init__(self, database: Database, recognition: Recognition) -> None:
        self.database = database
        self.recognition = recognition
        self.expressions = _expressions(database, recognition.selection, recognition.key)
        self.has_times = False

    def read(self, ids: Ints) -> Fields:
        if not self.has_times:
            with suppress(BrokenRecordError):
                chunk = self._read(ids, self.expressions.values())
                if not any(may_be_inexact(cells) for cells in chunk.values()):
                    return chunk
            self.has_times = True
        exact = self._read(ids, map(exactly, self.expressions.values()))
        chunk = {name: restored(cells) for name, cells in exact.items()}
        for value, key in zip(chunk.get("linked", chunk["value"]), chunk["key"], strict=True):
            if is_out_of_range(value):
                node = "A node" if key is None else f"The node {key!r:.60}"
                raise InputError(f"{node} has the value {value!s:.60}, outside the years 1 to 9999. Correct it.")
        return chunk

    def _read(self, ids: Ints, expressions: Iterable[str]) -> Fields:
        lists = ", ".join(f"[n IN nodes | {text}] AS c{place}" for place, text in enumerate(expressions))
        query = cypher.internal("pull_nodes", columns=lists, **self.recognition.selection.node_slots())
        [record] = self.database.rows(query, ids=ids.tolist(), **self.recognition.signature_parameters)
        return dict(zip(["id", *self.expressions], record, strict=True))


def _read_nodes(database: Database, ids: Ints, recognition: Recognition) -> tuple[Fields, NodeColumns]:
    selection = recognition.selection
    reader = _NodeReader(database, recognition)

    def read(part: slice) -> tuple[Fields, NodeColumns]:
        chunk = reader.read(ids[part])
        if any(chunk["signature"]):
            chunk["signature"] = list(map(signature_digest, chunk["signature"]))
        if "labels" in chunk:
            chunk["labels"] = [sys.intern(main_label(labels, selection)) for labels in chunk["labels"]]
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
