"""Loading relationships: those that are stored are read first, so that the rest need only be created."""

import logging
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

import neo4j
import numpy as np

from ... import cypher
from ...core.compiled import Ints, Mask
from ...core.graph.raw import RawGraph
from ..batches import READ_BATCH, WRITE_BATCH, in_batches
from ..database import Database
from .notes import note_changes

LINK_BATCH = 3 * WRITE_BATCH
ABSENT = -1


def load_links(
    database: Database, raw: RawGraph, slots: Mapping[str, str], overwrite: bool, is_created: Mask
) -> tuple[int, int]:
    """Return the number of distinct links, and of stored weights that differ and were kept."""
    size = max(len(raw.ids), 1)
    pairs, pair_of = np.unique(raw.sources.astype(np.int64) * size + raw.targets, return_inverse=True)
    weights = np.zeros(0) if raw.weights is None else np.bincount(pair_of, raw.weights)
    nodes = _NodeIds(database, raw.ids if len(pairs) else [], slots)
    properties = f"{{{slots['weight']}: $weights[i]}}" if len(weights) else ""
    is_loaded = np.zeros(len(pairs), bool)

    def load(tx: neo4j.Transaction, part: slice) -> int:
        ends = nodes.confirmed(tx, *np.divmod(pairs[part], size))
        is_loaded[part] = (ends != ABSENT).all(axis=1)
        is_stored = _are_stored(tx, ends, slots["type"])

        def run(query: str, chosen: Mask) -> neo4j.Result:
            columns = {"sources": ends[chosen, 0].tolist(), "targets": ends[chosen, 1].tolist()}
            own = weights[part][chosen].tolist() if len(weights) else []
            return tx.run(
                cypher.internal(query, properties=properties, **slots), columns, weights=own, overwrite=overwrite
            )

        is_new = is_loaded[part] & ~is_stored
        run("load_links", is_new).consume()
        kept, reweighed = run("weigh_links", is_stored).single(True) if len(weights) and is_stored.any() else (0, [])
        # What a new node links to is only its neighbour. Else each load would have all much-cited papers taken.
        changed = np.unique(ends[is_new & ~is_created[pairs[part] // size]])
        note_changes(tx, [*changed.tolist(), *chain.from_iterable(reweighed)])
        return int(kept)

    def write(part: slice) -> int:
        return database.transact(lambda tx: load(tx, part), write=True)

    # One thread, because relationships lock both their ends and batches would deadlock on hubs.
    kept = sum(in_batches(database, "Loading links", len(pairs), LINK_BATCH, write, threads=1))
    if left_out := int(np.count_nonzero(~is_loaded)):
        logging.getLogger("happygraph").warning(
            "Left out %s links, because their nodes were deleted meanwhile. Load again to add them.", f"{left_out:,}"
        )
    return len(pairs) - left_out, kept


class _NodeIds:
    """Neo4j's id for each key. Ids are reused after a deletion, so each transaction confirms those that it uses."""

    def __init__(self, database: Database, keys: Sequence[Any], slots: Mapping[str, str]) -> None:
        self.keys = keys
        self.slots = slots
        self.ids = np.full(len(keys), ABSENT, np.int64)
        nodes = np.arange(len(keys))

        def find(part: slice) -> None:
            database.transact(lambda tx: self._find(tx, nodes[part]))

        in_batches(database, "Finding nodes", len(keys), READ_BATCH, find)

    def confirmed(self, tx: neo4j.Transaction, sources: Ints, targets: Ints) -> Ints:
        """Lock the sources, and return the (links, 2) ids of the ends."""
        starts = np.unique(sources)
        nodes = np.append(starts, np.setdiff1d(targets, starts))
        if len(moved := self._unconfirmed(tx, nodes, len(starts))):
            self._find(tx, moved)
            self.ids[self._unconfirmed(tx, nodes, len(starts))] = ABSENT
        return np.column_stack([self.ids[sources], self.ids[targets]])

    def _find(self, tx: neo4j.Transaction, nodes: Ints) -> None:
        places, found = tx.run(cypher.internal("ids_by_key", **self.slots), keys=self._keys_of(nodes)).single(True)
        self.ids[nodes[places]] = found

    def _unconfirmed(self, tx: neo4j.Transaction, nodes: Ints, source_count: int) -> Ints:
        asked: dict[str, Any] = {"ids": self.ids[nodes].tolist(), "keys": self._keys_of(nodes)}
        [places] = tx.run(cypher.internal("confirm_ids", **self.slots), asked, source_count=source_count).single(True)
        return np.delete(nodes, np.array(places, np.int64))

    def _keys_of(self, nodes: Ints) -> list[Any]:
        return [self.keys[node] for node in nodes.tolist()]


def _are_stored(tx: neo4j.Transaction, ends: Ints, relationship: str) -> Mask:
    query = cypher.internal("pull_links", left="", types=f":{relationship}", right=">", weights="")
    stored = set(zip(*tx.run(query, ids=np.unique(ends[:, 0]).tolist()).single(True), strict=True))
    return np.array([tuple(link) in stored for link in ends.tolist()]) if stored else np.zeros(len(ends), bool)
