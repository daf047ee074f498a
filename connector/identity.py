"""Telling that a node is still the one that was read. Neo4j gives a deleted node's id to the next new one."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from hashlib import blake2b
from typing import Any, NamedTuple

from .. import cypher
from ..core.compiled import Ints
from ..core.results import SUFFIXES
from .batches import READ_BATCH, in_batches
from .database import Database
from .errors import DatabaseError
from .selection import Selection, result_slots
from .temporal import exactly, restored

SAMPLE = 100  # Nodes by which bulky properties are found.


@dataclass(frozen=True)
class Recognition:
    """The Cypher by which a job recognises its nodes."""

    selection: Selection
    key: str  # The key of `n`, which is null if it has none.
    signature_parameters: dict[str, Any]

    def slots(self) -> dict[str, str]:
        identity = cypher.internal("identity", key=self.key, signature=cypher.internal("signature"))
        return result_slots(self.selection.prefix, self.selection.property) | {"identity": identity}


def recognition_of(database: Database, selection: Selection, ids: Ints | None = None) -> Recognition:
    """Without the chosen nodes' `ids`, no property counts as too bulky for a signature."""
    sample = [] if ids is None else ids[:: max(len(ids) // SAMPLE, 1)].tolist()
    bulky = database.rows(cypher.internal("bulky_properties"), ids=sample)[0][0]
    parameters = {"property": selection.property, "suffixes": SUFFIXES, "bulky": bulky}
    return Recognition(selection, _key_expression(database, selection), parameters)


def unique_keys(database: Database, selection: Selection) -> list[tuple[str, str]]:
    """Return each label and property that a constraint makes unique, among the chosen labels."""
    try:
        constraints = database.rows(cypher.internal("unique_keys"))
    except DatabaseError:  # The account may not list constraints. Nodes are then told apart by their signature.
        return []
    chosen = [(label, key) for label, key in constraints if label in selection.labels or not selection.labels]
    return [(label, key) for label, key in chosen if label != "HappygraphJob" and key != selection.property]


def _key_expression(database: Database, selection: Selection) -> str:
    if selection.key:
        return f"n.{cypher.name(selection.key)}"
    keys = unique_keys(database, selection)
    if len(selection.labels) == 1 and keys:
        return f"n.{cypher.name(keys[0][1])}"
    cases = [f"CASE WHEN n:{cypher.name(label)} THEN n.{cypher.name(key)} END" for label, key in keys]
    return f"coalesce({', '.join([*cases, 'null'])})"


def signature_digest(signature: list[Any] | None) -> int | None:
    """Return a hash of what the `signature` expression gave."""
    if signature is None:
        return None
    labels, properties, neighbours = signature
    text = ascii((sorted(labels), sorted(properties), neighbours))
    return int.from_bytes(blake2b(text.encode(), digest_size=7).digest())


def main_label(labels: list[str], selection: Selection) -> str:
    """Return the label within which a node's key is unique."""
    return min(set(labels).intersection(selection.labels) or labels, default="")


def node_names(keys: list[Any], ids: list[int], labels: Sequence[str]) -> list[Any]:
    """Return a distinct name for each node: its key, or else Neo4j's id; and where those collide, its label first."""
    names = keys
    if not set(map(type, keys)) <= {str, int}:
        names = [node if key is None else _hashable(key) for key, node in zip(keys, ids, strict=True)]
    if len(set(names)) == len(names):
        return names
    counts = Counter(names)
    labelled = [(label, name) if counts[name] > 1 else name for label, name in zip(labels, names, strict=True)]
    counts = Counter(labelled)
    return [(*name, node) if counts[name] > 1 else name for name, node in zip(labelled, ids, strict=True)]


def _hashable(key: Any) -> Hashable:
    return tuple(key) if isinstance(key, list) else key if isinstance(key, Hashable) else repr(key)


def find_by_key(database: Database, recognition: Recognition, wanted: list[tuple[str, Any]]) -> list[int | None]:
    """Return the present id of the one node with each label and key, or None."""
    selection = recognition.selection
    slots = {"selection": selection.nodes(), "key": recognition.key, "exact_key": exactly(recognition.key)}
    query = cypher.internal("find_by_key", **slots)

    def find(part: slice) -> list[int | None]:
        found: dict[str, int | None] = {}
        for node, key, labels in database.rows(query, keys=[key for _, key in wanted[part]])[0][0]:
            name = repr((main_label(labels, selection), restored(key)))
            found[name] = None if name in found else node
        return [found.get(repr(name)) for name in wanted[part]]

    return [node for nodes in in_batches(database, "Finding nodes", len(wanted), READ_BATCH, find) for node in nodes]


Identity = tuple[str, ...] | int | None  # A node's key as texts, or else the digest of its signature.


class Target(NamedTuple):
    """A node as it was found. Its id alone may by now be another's."""

    id: int
    identity: Identity

    @property
    def name(self) -> str:
        return ", ".join(self.identity) if isinstance(self.identity, tuple) else str(self.id)


def target_of(node: int, cell: Mapping[str, Any]) -> Target:
    """Read what the `identity` expression gave."""
    return Target(node, tuple(cell["key"]) if "key" in cell else signature_digest(cell["signature"]))
