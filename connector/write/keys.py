"""The key that a load finds nodes by: its constraint, and the type that it already has."""

import re
from collections.abc import Sequence
from typing import Any

from ... import cypher
from ...core.errors import InputError
from ...core.flags import flag
from ..batches import read_columns
from ..database import Database

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


def prepare_key(database: Database, label: str, key: str) -> bool:
    """Make sure that the key is indexed and has no repeats. Return whether a constraint keeps it so."""
    slots = {"label": cypher.name(label), "key": cypher.name(key)}
    indexes = database.rows(cypher.internal("key_indexes"), label=label, key=key)
    if any(constraint for (constraint,) in indexes):
        return True
    for repeated, count in database.rows(cypher.internal("repeated_key", **slots)):
        raise InputError(
            f"{count} {label} nodes in the database have the {key} {repeated!r:.60}, so it is no key. Nothing was "
            f"loaded. Merge those nodes, or name another property with {flag('key')}."
        )
    if not indexes:  # A constraint cannot stand beside a plain index, and the user's index is not ours to drop.
        database.rows(cypher.internal("create_key_constraint", **slots), write=True)
    return not indexes


def typed_keys(database: Database, label: str, key: str, ids: Sequence[str], declared_integers: bool) -> list[Any]:
    """Return the ids in the type of the keys that are already stored, lest `1` and `'1'` become two nodes."""
    slots = {"label": cypher.name(label), "key": cypher.name(key)}
    has_integers, has_texts = database.rows(cypher.internal("key_types", **slots))[0]
    if not has_integers and (has_texts or not declared_integers):
        return list(ids)
    integers = {each: int(each) for each in ids if _INTEGER.fullmatch(each)}
    if has_texts:
        stored = set(read_columns(database, cypher.internal("integer_keys", **slots), [f"n.{slots['key']}"])[0])
        integers = {each: number for each, number in integers.items() if number in stored}
    return [integers.get(each, each) for each in ids]
