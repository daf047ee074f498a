"""The nodes on which a person has decided something."""

from ... import cypher
from ...core.compiled import Ints
from ..batches import READ_BATCH, in_batches
from ..database import Database
from ..selection import Selection, result_slots
from .nodes import node_ids
from .pull import Pulled


def count_decided_since(database: Database, pulled: Pulled, rows: Ints) -> int:
    """Return on how many of these pulled nodes the decisions have changed."""
    selection = pulled.recognition.selection
    query = cypher.internal("read_decisions", **result_slots(selection.prefix, selection.property))

    def count(part: slice) -> int:
        then = {int(pulled.ids[row]): pulled.decided[row] for row in rows[part].tolist()}
        return sum(now != then[node] for node, now in database.rows(query, ids=list(then)))

    return sum(in_batches(database, "Reading decisions", len(rows), READ_BATCH, count))


def decided_nodes(database: Database, selection: Selection) -> Ints:
    slots = result_slots(selection.prefix, selection.property)
    has_list = " OR ".join(f"n.{slots[name]} IS :: LIST<ANY> NOT NULL" for name in ("accepted", "rejected"))
    return node_ids(database, f"{selection.nodes()} WITH n WHERE {has_list}")
