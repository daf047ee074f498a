"""Telling that a node is still the one that was read. Neo4j gives a deleted node's id to the next new one."""

from typing import Any

from .. import cypher
from .database import Database
from .errors import DatabaseError
from .selection import Selection


def unique_keys(database: Database, selection: Selection) -> list[tuple[str, str]]:
    """Return each label and property that a constraint makes unique, among the chosen labels."""
    try:
        constraints = database.rows(cypher.internal("unique_keys"))
    except DatabaseError:  # The account may not list constraints. Nodes are then told apart by their signature.
        return []
    chosen = [(label, key) for label, key in constraints if label in selection.labels or not selection.labels]
    return [(label, key) for label, key in chosen if label != "HappygraphJob" and key != selection.property]


def key_expression(database: Database, selection: Selection) -> str:
    """Return Cypher for the key of `n`, which is null if it has none."""
    if selection.key:
        return f"n.{cypher.name(selection.key)}"
    keys = unique_keys(database, selection)
    if len(selection.labels) == 1 and keys:
        return f"n.{cypher.name(keys[0][1])}"
    cases = [f"CASE WHEN n:{cypher.name(label)} THEN n.{cypher.name(key)} END" for label, key in keys]
    return f"coalesce({', '.join([*cases, 'null'])})"


def signature_digest(signature: list[Any] | None) -> int | None:
    """Return a hash, good within this process, of what the `signature` expression gave."""
    if signature is None:
        return None
    labels, properties, neighbours = signature
    return hash(repr((sorted(labels), sorted(properties), neighbours)))
