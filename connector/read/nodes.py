"""Reading nodes: their keys, their columns, and whatever results earlier runs left on them."""

import sys
from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np
from neo4j.exceptions import BrokenRecordError

from ... import cypher
from ...core.columns import DECISIONS, FEATURES, VALUES, Column, NodeColumns
from ...core.compiled import Ints
from ...core.decisions import Decided
from ...core.errors import InputError
from ...core.graph.raw import fingerprints_of
from ...core.results import RESULTS, SUFFIXES, leaking_feature, result_names
from ..batches import READ_BATCH, in_batches, read_columns
from ..database import Database
from ..identity import Recognition, main_label, signature_digest
from ..records import result_owners
from ..selection import Selection, linked_values, result_slots
from ..temporal import exactly, is_out_of_range, may_be_inexact, restored

Fields = dict[str, list[Any]]  # What each expression gave, for each node.
REPEATING = "value", "linked", "predicted", "confirmed", "predicted_new", "filled", "job"
PROJECTED = "value", "emptied", "decided", *RESULTS  # These need only the property, its results and its decisions.
MANY_NEIGHBOURS = 300_000  # With fewer, sharing their texts costs more time than its memory is worth.
_UNDECIDED = Decided()


class NodeBlock(NamedTuple):
    fields: Fields
    columns: NodeColumns


def node_ids(database: Database, selection: str, **parameters: Any) -> Ints:
    """Return sorted ids, each once: a scan beside writers can meet a node twice."""
    [ids] = read_columns(database, selection, [f"{cypher.ID_FUNCTION}(n)"], **parameters)
    found = np.sort(np.array(ids, np.int64))
    return found[np.diff(found, prepend=-1) > 0]


def _expressions(database: Database, selection: Selection, key: str) -> dict[str, str]:
    slots = result_slots(selection.prefix, selection.property)
    value = f"n.{slots['property']}"
    time = f"n.{slots['predicted_at']}"
    expressions = {
        "key": key,
        "signature": f"CASE WHEN {key} IS NULL THEN {cypher.internal('signature')} END",
        "value": f"CASE WHEN {value} = n.{slots['filled']} THEN null ELSE {value} END",
        **{result: f"n.{slots[result]}" for result in RESULTS},
        # Only whether it is ours, since times are slow to decode.
        "predicted_at": f"CASE WHEN {time} IS NOT NULL THEN {time} IS :: ZONED DATETIME END",
        "decided": slots["decided"],
    }
    if len(selection.labels) != 1:
        expressions["labels"] = "labels(n)"
    owners = result_owners(database)
    results = {name for prefix, _ in owners for name in result_names(prefix)}
    for column in (*selection.evidence_columns(), *selection.optional_columns):
        if column.kind is FEATURES and column.name in results:
            raise leaking_feature(column.name)
        cell = f"n.{cypher.name(column.name)}"
        if fills := fills_of(column.name, owners):
            cell = f"CASE WHEN {cell} IN {fills} THEN null ELSE {cell} END"
        expressions[_field_of(column)] = cell
    if fills := fills_of(selection.property, [owner for owner in owners if owner[0] != selection.prefix]):
        expressions["filled by another"] = f"{value} IN {fills}"
    if selection.in_place:
        expressions["emptied"] = (
            f"CASE WHEN NOT coalesce({value} = n.{slots['filled']}, false) THEN n.{slots['filled']} END"
        )
    if selection.values_from:
        expressions["linked"] = linked_values(selection.values_from)
    return expressions


def fills_of(name: str, owners: list[tuple[str, str]]) -> str | None:
    """Return Cypher for a list of what these jobs have filled into a property of `n`."""
    fills = [f"n.{cypher.name(f'{prefix}_filled')}" for prefix, filled in sorted(owners) if filled == name]
    return f"[{', '.join(fills)}]" if fills else None


def _field_of(column: Column) -> str:
    return f"{column.kind.option} {column.name}"


class _NodeReader:
    """Reads chunks plainly, which is quicker, until it meets a date or time that the driver may have changed."""

    def __init__(self, database: Database, recognition: Recognition, only: Collection[str] = ()) -> None:
        self.database = database
        self.recognition = recognition
        self.expressions = _expressions(database, recognition.selection, recognition.key)
        if only:
            self.expressions = {name: text for name, text in self.expressions.items() if name in only}
        self.has_times = False

    def read(self, ids: Ints) -> Fields:
        if not self.has_times:
            with suppress(BrokenRecordError):
                chunk = self._read(ids, self.expressions)
                if not any(may_be_inexact(cells) for cells in chunk.values()):
                    return chunk
            self.has_times = True
        exact = self._read(ids, {name: exactly(text) for name, text in self.expressions.items()})
        chunk = {name: restored(cells) for name, cells in exact.items()}
        for value, key in zip(chunk.get("linked", chunk["value"]), chunk.get("key") or repeat(None), strict=False):
            if is_out_of_range(value):
                node = "A node" if key is None else f"The node {key!r:.60}"
                raise InputError(f"{node} has the value {value!s:.60}, outside the years 1 to 9999. Correct it.")
        return chunk

    def _read(self, ids: Ints, expressions: dict[str, str]) -> Fields:
        selection = self.recognition.selection
        lists = [
            f"[n IN {'projected' if name in PROJECTED else 'nodes'} | {text}] AS c{place}"
            for place, (name, text) in enumerate(expressions.items())
        ]
        projected = selection.property, *(selection.prefix + suffix for suffix in SUFFIXES)
        used = " ".join(text for name, text in expressions.items() if name in PROJECTED)
        projection = [f".{cypher.name(name)}" for name in projected if cypher.name(name) in used]
        query = cypher.internal(
            "pull_nodes", columns=", ".join(lists), projection=", ".join(projection), **selection.node_slots()
        )
        [record] = self.database.rows(query, ids=ids.tolist(), **self.recognition.signature_parameters)
        return dict(zip(["id", *self.expressions], record, strict=True))


def read_nodes(database: Database, ids: Ints, recognition: Recognition) -> NodeBlock:
    """Each thread packs the chunk that it has read, while the server works on the next."""
    selection = recognition.selection
    reader = _NodeReader(database, recognition)

    def read(part: slice) -> NodeBlock:
        chunk = reader.read(ids[part])
        if any(chunk["signature"]):
            chunk["signature"] = list(map(signature_digest, chunk["signature"]))
        if "labels" in chunk:
            chunk["labels"] = [sys.intern(main_label(labels, selection)) for labels in chunk["labels"]]
        chunk = _in_order_of_id(chunk)
        chunk |= {name: _with_shared_texts(chunk[name]) for name in REPEATING if name in chunk}
        return NodeBlock(chunk, _split_off_columns(chunk, selection))

    size = min(READ_BATCH, *(column.kind.chunk_size for column in selection.columns))
    return join_blocks(in_batches(database, "Reading nodes", len(ids), size, read, threads=3) or [read(slice(0))])


def read_values(database: Database, ids: Ints, recognition: Recognition, more: Sequence[str]) -> Fields:
    """Return only the `value` and `more` fields, with an entry for each of `ids`. Those of a lost node are None."""
    reader = _NodeReader(database, recognition, ("value", "linked", "filled by another", *more))

    def read(part: slice) -> Fields:
        chunk = reader.read(ids[part])
        chunk["value"] = _own_values(chunk)
        if chunk["id"] == ids[part].tolist():
            return chunk
        row_of = {node: row for row, node in enumerate(chunk["id"])}
        rows = [row_of.get(node) for node in ids[part].tolist()]
        return {name: [None if row is None else cells[row] for row in rows] for name, cells in chunk.items()}

    chunks = in_batches(database, "Reading neighbours", len(ids), READ_BATCH // 4, read, threads=3)
    return {name: list(chain.from_iterable(chunk[name] for chunk in chunks)) for name in ("value", *more)}


class Neighbours(NamedTuple):
    ids: Ints  # Sorted.
    fingerprints: Ints  # Empty unless `key` was read.
    fields: Fields


def read_neighbours(database: Database, ids: Ints, recognition: Recognition, more: Sequence[str]) -> Neighbours:
    """Return the `value` and `more` fields of those of the sorted `ids` that are in the subgraph."""
    reader = _NodeReader(database, recognition, ("value", "linked", "filled by another", *more))

    def read(part: slice) -> Neighbours:
        chunk = _in_order_of_id(reader.read(ids[part]))
        chunk["value"] = _own_values(chunk)
        names = (node if key is None else key for key, node in zip(chunk.pop("key", ()), chunk["id"], strict=False))
        fields = {name: chunk[name] for name in ("value", *more) if name in chunk}
        if len(ids) > MANY_NEIGHBOURS:
            fields["value"] = _with_shared_texts(fields["value"])
        return Neighbours(np.array(chunk["id"], np.int64), fingerprints_of(names), fields)

    chunks = in_batches(database, "Reading neighbours", len(ids), READ_BATCH, read) or [read(slice(0))]
    found, fingerprints, parts = zip(*chunks, strict=True)
    fields = {name: list(chain.from_iterable(part[name] for part in parts)) for name in parts[0]}
    return Neighbours(np.concatenate(found), np.concatenate(fingerprints), fields)


def _in_order_of_id(chunk: Fields) -> Fields:
    """Cypher promises no order."""
    if chunk["id"] == sorted(chunk["id"]):
        return chunk
    order = np.argsort(chunk["id"]).tolist()
    return {name: [column[row] for row in order] for name, column in chunk.items()}


def join_blocks(blocks: Sequence[NodeBlock]) -> NodeBlock:
    """The blocks' own fields are emptied on the way, to save memory."""
    fields = {
        name: list(chain.from_iterable(block.fields.pop(name) for block in blocks)) for name in [*blocks[0].fields]
    }
    return NodeBlock(fields, NodeColumns.concatenate([block.columns for block in blocks]))


def _with_shared_texts(cells: list[Any]) -> list[Any]:
    """Keep one copy of each keyword, where the driver made one for each node."""
    kinds = set(map(type, cells)) - {type(None)}
    if kinds == {str}:
        return [cell and sys.intern(cell) for cell in cells]
    if kinds == {list}:
        return [list(map(sys.intern, cell)) if cell and set(map(type, cell)) == {str} else cell for cell in cells]
    return cells


def _own_values(chunk: Fields) -> list[Any]:
    """Return the cells of the user's values, which are blank where another job has filled them."""
    values = chunk.pop("linked", chunk["value"])
    if any(others := chunk.get("filled by another", [])):
        values = [None if other else value for other, value in zip(others, values, strict=True)]
    return values


def _split_off_columns(chunk: Fields, selection: Selection) -> NodeColumns:
    """Pack a chunk's node columns, and drop their raw cells from it."""
    values = _own_values(chunk)
    evidence = {
        column: chunk.pop(_field_of(column)) for column in (*selection.evidence_columns(), *selection.optional_columns)
    }
    decided = list(map(decided_in, chunk["decided"])) if any(chunk["decided"]) else chunk["decided"]
    return NodeColumns.pack_chunk({Column(VALUES, selection.property): values, DECISIONS: decided, **evidence})


def decided_in(cell: list[Any] | None) -> Decided:
    """Read what the `decided` expression gave."""
    return Decided(*(tuple(texts or ()) for texts in cell)) if cell else _UNDECIDED
