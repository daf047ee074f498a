"""Finding what has happened to a job's nodes since its last run. Neo4j Community has no change feed to ask."""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from ... import cypher
from ...core.compiled import Ints, Mask
from ...core.errors import InputError
from ...core.flags import flag
from ..batches import query_threads
from ..database import Database
from ..identity import Recognition
from ..records import result_owners
from ..selection import Selection, linked_values, result_slots, spellings_of_missing
from ..temporal import exactly, restored
from .nodes import fills_of, node_ids

ISO_TIME = r"\d{4}-(0\d|1[0-2])-[0-3]\d([T ][0-2]\d:[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-]\d\d(:?\d\d)?)?)?"


class Unsettled(NamedTuple):
    """Nodes that carry no result, or that have decisions. Only the last run can tell whether it has seen them so."""

    ids: Ints
    keys: list[Any]
    decided: list[Any]
    is_newly_known: Mask


class News(NamedTuple):
    ids: Ints  # Of all the job's nodes, sorted.
    changed: Ints  # Those that got or lost a value, that a load has changed, or whose timestamp is new.
    lost_values: int
    unsettled: Unsettled


def find_news(
    database: Database, recognition: Recognition, job: str, missing: Collection[str], changed_at: str | None, since: Any
) -> News:
    """Each question is one pass over the nodes on the server, so they are asked side by side."""
    selection = recognition.selection
    slots, parameters = value_test(database, recognition, job, missing)
    with query_threads(database, 4) as pool:
        outdated = pool.submit(database.rows, cypher.internal("outdated_nodes", **slots), False, **parameters)
        unmarked = pool.submit(database.rows, cypher.internal("unmarked_nodes", **slots), False, **parameters)
        later = pool.submit(_changed_since, database, selection, changed_at, since) if changed_at else None
        all_ids = node_ids(database, selection.nodes())
        [[noted]] = database.rows(cypher.internal("noted_changes"), job=job)
        [(outdated_ids, lost_values)] = outdated.result()
        [(ids, keys, decided, is_known)] = unmarked.result()
        changed = np.array([*outdated_ids, *noted, *(later.result() if later else ())], np.int64)
    unsettled = Unsettled(np.array(ids, np.int64), restored(keys), decided, np.array(is_known, bool))
    return News(all_ids, changed, lost_values, unsettled)


def value_test(
    database: Database, recognition: Recognition, job: str, missing: Collection[str]
) -> tuple[dict[str, str], dict[str, Any]]:
    """Return the slots and the parameters by which the server tells the nodes that have a value."""
    selection = recognition.selection
    slots = result_slots(selection.prefix, selection.property)
    value = f"n.{slots['property']}"
    is_emptied = f"({value} IS NULL AND n.{slots['filled']} IS NOT NULL)" if selection.in_place else "false"
    if selection.values_from:
        value = linked_values(selection.values_from).strip()
    fills = fills_of(selection.property, result_owners(database)) or "[]"
    slots |= {
        "selection": selection.nodes(),
        "exact_key": exactly(recognition.key),
        "value": value,
        "has_value": cypher.internal("has_value", fills=fills),
        "is_emptied": is_emptied,
    }
    return slots, {"job": job, "blanks": ["", *spellings_of_missing(missing)], "separator": selection.separator or "\0"}


def _changed_since(database: Database, selection: Selection, name: str, since: Any) -> list[int]:
    query = cypher.internal("changed_nodes", selection=selection.nodes(), changed_at=cypher.name(name))
    [(ids, unreadable)] = database.rows(query, since=since, iso_time=ISO_TIME)
    if unreadable is not None:
        raise InputError(
            f"{name!r} holds {unreadable!r:.60}, which is no timestamp. Give {flag('changed_at')} a property with "
            "dates or times, ISO texts, or seconds or milliseconds since 1970."
        )
    return list(ids)
