"""Putting a graph into Neo4j. Loading the same graph again changes nothing."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .. import cypher
from ..core.graph.dataset import RawGraph
from .batches import WRITE_BATCH, in_batches
from .database import Database
from .records import list_jobs
from .selection import result_slots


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
    """Repeats of a link in one direction become one relationship, with the sum of their weights."""
    names = {"label": label, "key": key, "type": relationship, "weight": weight}
    slots = {slot: cypher.name(name) for slot, name in names.items()}
    jobs = [result_slots(job["prefix"], job["property"]) for job in list_jobs(database)]
    slots["drop_fills"] = "".join(cypher.internal("drop_fill", **job) for job in jobs)
    database.rows(cypher.internal("create_key_constraint", **slots), write=True)

    def write(query: str, **columns: list[Any]) -> int:
        return int(database.rows(cypher.internal(query, **slots), write=True, overwrite=overwrite, **columns)[0][0])

    def write_nodes(part: slice) -> int:
        rows = [
            {name: column[row] for name, column in properties.items() if column[row] is not None}
            for row in range(part.start, part.stop)
        ]
        return write("load_nodes", keys=list(raw.ids[part]), rows=rows)

    size = max(len(raw.ids), 1)
    pairs, pair_of = np.unique(raw.sources.astype(np.int64) * size + raw.targets, return_inverse=True)
    weights = None if raw.weights is None else np.bincount(pair_of, raw.weights)

    def write_links(part: slice) -> int:
        sources, targets = ([raw.ids[node] for node in ends.tolist()] for ends in np.divmod(pairs[part], size))
        return write(
            "load_links", sources=sources, targets=targets, weights=[] if weights is None else weights[part].tolist()
        )

    kept = sum(in_batches(database, "Loading nodes", len(raw.ids), WRITE_BATCH, write_nodes))
    # One thread, because relationships lock both their ends and batches would deadlock on hubs.
    kept += sum(in_batches(database, "Loading links", len(pairs), WRITE_BATCH, write_links, threads=1))
    return Loaded(len(raw.ids), len(pairs), kept)
