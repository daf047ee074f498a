"""Putting a graph into Neo4j. Loading the same graph again changes nothing."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import neo4j
import numpy as np

from ... import cypher
from ...core.compiled import Ints, Mask
from ...core.graph.raw import RawGraph
from ..batches import READ_BATCH, WRITE_BATCH, in_batches
from ..database import Database
from ..read.nodes import node_ids
from ..records import result_owners
from ..selection import result_slots
from .load_links import load_links
from .notes import note_changes

Row = TypeVar("Row")


class Loaded(NamedTuple):
    nodes: int
    relationships: int
    kept: int  # Properties in the database that differ from the files and were left alone.


def load_graph(
    database: Database,
    raw: RawGraph,
    properties: Mapping[str, Sequence[Any]],
    *,
    label: str,
    relationship: str,
    key: str = "id",
    weight: str = "weight",
    overwrite: bool = False,
) -> Loaded:
    """The key must be prepared. Repeats of a link in one direction become one, with the sum of their weights.

    Ids beyond the end of the `properties` are nodes that are already stored, and are only linked to.
    """
    names = {"label": label, "key": key, "type": relationship, "weight": weight}
    slots = {slot: cypher.name(name) for slot, name in names.items()}
    jobs = [result_slots(*owner) for owner in result_owners(database)]
    slots["drop_fills"] = "".join(cypher.internal("drop_fill", **job) for job in jobs)

    described = max(map(len, properties.values()), default=len(raw.ids))
    is_created = np.zeros(len(raw.ids), bool)
    kept = _load_nodes(database, raw.ids[:described], properties, slots, overwrite, is_created)
    links, kept_weights = load_links(database, raw, slots, overwrite, is_created)
    return Loaded(len(raw.ids), links, kept + kept_weights)


def _load_nodes(
    database: Database,
    keys: Sequence[Any],
    properties: Mapping[str, Sequence[Any]],
    slots: Mapping[str, str],
    overwrite: bool,
    is_created: Mask,
) -> int:
    """Return how many stored properties differ and were kept, and mark the new nodes in `is_created`."""

    def parameters(rows: list[int]) -> dict[str, Any]:
        cells = [{name: column[row] for name, column in properties.items() if column[row] is not None} for row in rows]
        return {"keys": [keys[row] for row in rows], "rows": cells}

    def complete(rows: list[int]) -> int:
        def work(tx: neo4j.Transaction) -> int:
            result = tx.run(cypher.internal("load_nodes", **slots), parameters(rows), overwrite=overwrite)
            kept, changed = result.single(strict=True)
            note_changes(tx, changed)
            return int(kept)

        return database.transact(work, write=True) if rows else 0

    def create(rows: list[int]) -> int:
        [[stored]] = database.rows(cypher.internal("create_nodes", **slots), write=True, **parameters(rows))
        is_created[np.delete(rows, stored)] = True
        return complete([rows[place] for place in stored])

    # Two records of an export may be one paper, and a batch does not see the nodes that it is creating.
    first_row_of: dict[Any, int] = {}
    repeats = [row for row, key in enumerate(keys) if first_row_of.setdefault(key, row) != row]
    firsts = list(first_row_of.values())
    kept = in_batches(database, "Loading nodes", len(firsts), WRITE_BATCH, lambda part: create(firsts[part]))
    kept += in_batches(database, "Loading nodes", len(repeats), WRITE_BATCH, lambda part: complete(repeats[part]), 1)
    return sum(kept)


def extend_lists(database: Database, label: str, key: str, name: str, items: Mapping[Any, list[str]]) -> None:
    """Add to the list `name` of the nodes with these keys whatever it lacks."""
    query = cypher.internal("extend_lists", label=cypher.name(label), key=cypher.name(key), list=cypher.name(name))
    keys = [each for each in items if items[each]]

    def write(part: slice) -> None:
        database.rows(query, write=True, keys=keys[part], items=[items[each] for each in keys[part]])

    in_batches(database, f"Loading {name}", len(keys), WRITE_BATCH // 10, write)


def read_properties(
    database: Database, label: str, ids: Ints, names: Sequence[str], convert: Callable[[list[Any]], Row]
) -> list[Row]:
    """Return what `convert` makes of these properties, for each of these nodes that has the label."""
    query = cypher.internal("pull_properties", label=cypher.name(label))

    def read(part: slice) -> list[Row]:
        return list(map(convert, database.rows(query, ids=ids[part].tolist(), names=list(names))[0][0]))

    return [
        row for rows in in_batches(database, "Reading stored nodes", len(ids), READ_BATCH // 10, read) for row in rows
    ]


def stores_authors_keywords(database: Database, label: str, key: str) -> bool:
    return bool(database.rows(cypher.internal("has_authors_keywords", label=cypher.name(label), key=cypher.name(key))))


def drop_stand_ins(database: Database, label: str) -> int:
    """Remove the `keywords` that are a copy of `openalex_keywords`, and return on how many nodes."""
    is_copy = "n.keywords = n.openalex_keywords"
    ids = node_ids(database, cypher.internal("select_by_label", labels=f":{cypher.name(label)}", where=is_copy))
    query = cypher.internal("drop_stand_ins", label=cypher.name(label))

    def drop(part: slice) -> int:
        return int(database.rows(query, write=True, ids=ids[part].tolist())[0][0])

    return sum(in_batches(database, "Moving OpenAlex's keywords", len(ids), WRITE_BATCH, drop))
