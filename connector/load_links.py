"""Loading relationships: those that are stored are read first, so that the rest need only be created."""

from collections.abc import Mapping, Sequence
from typing import Any

import neo4j
import numpy as np

from .. import cypher
from ..core.compiled import Ints
from ..core.graph.dataset import RawGraph
from .batches import READ_BATCH, WRITE_BATCH, in_batches
from .database import Database

LINK_BATCH = 3 * WRITE_BATCH


def load_links(database: Database, raw: RawGraph, slots: Mapping[str, str], overwrite: bool) -> tuple[int, int]:
    """Return the number of distinct links, and of stored weights that differ and were kept."""
    size = max(len(raw.ids), 1)
    pairs, pair_of = np.unique(raw.sources.astype(np.int64) * size + raw.targets, return_inverse=True)
    weights = np.zeros(0) if raw.weights is None else np.bincount(pair_of, raw.weights)
    ids = _ids_by_key(database, raw.ids if len(pairs) else [], slots)
    properties = f"{{{slots['weight']}: $weights[i]}}" if len(weights) else ""
    stored_links = cypher.internal("pull_links", left="", types=f":{slots['type']}", right=">", weights="")

    def load(tx: neo4j.Transaction, part: slice) -> int:
        sources, targets = np.divmod(pairs[part], size)
        starts = np.unique(sources)
        nodes = np.append(starts, np.setdiff1d(targets, starts))
        asked: dict[str, Any] = {"ids": ids[nodes].tolist(), "keys": [raw.ids[node] for node in nodes.tolist()]}
        [confirmed] = tx.run(cypher.internal("confirm_ids", **slots), asked, source_count=len(starts)).single(True)
        ends = np.column_stack([ids[sources], ids[targets]])
        stored = set(zip(*tx.run(stored_links, ids=ids[starts].tolist()).single(True), strict=True))
        is_stored = np.array([tuple(link) in stored for link in ends.tolist()]) if stored else np.zeros(len(ends), bool)
        is_there = np.isin(ends, confirmed).all(axis=1)

        def run(query: str, chosen: Any) -> neo4j.Result:
            columns = {"sources": ends[chosen, 0].tolist(), "targets": ends[chosen, 1].tolist()}
            own = weights[part][chosen].tolist() if len(weights) else []
            return tx.run(
                cypher.internal(query, properties=properties, **slots), columns, weights=own, overwrite=overwrite
            )

        run("load_links", is_there & ~is_stored).consume()
        return int(run("weigh_links", is_there & is_stored).single(True)[0]) if len(weights) and stored else 0

    def write(part: slice) -> int:
        return database.transact(lambda tx: load(tx, part), write=True)

    # One thread, because relationships lock both their ends and batches would deadlock on hubs.
    return len(pairs), sum(in_batches(database, "Loading links", len(pairs), LINK_BATCH, write, threads=1))


def _ids_by_key(database: Database, keys: Sequence[Any], slots: Mapping[str, str]) -> Ints:
    ids = np.full(len(keys), -1, np.int64)

    def find(part: slice) -> None:
        rows, found = database.rows(cypher.internal("ids_by_key", **slots), keys=list(keys[part]))[0]
        ids[part][rows] = found

    in_batches(database, "Finding nodes", len(keys), READ_BATCH, find)
    return ids
