"""Writing and removing results, under a lease and without touching anything of the user's."""

from collections.abc import Callable
from typing import Any

import neo4j

from .. import cypher
from ..core.compiled import Ints
from ..core.results import SUFFIXES
from .batches import WRITE_BATCH, in_batches
from .database import Database
from .identity import signature_digest
from .lease import Lease
from .pull import Pulled, node_ids
from .selection import result_slots


def write_results(lease: Lease, pulled: Pulled, rows: Ints, results: Callable[[slice], dict[str, list[Any]]]) -> int:
    """Write `results(part)` to the pulled nodes `rows[part]`, and return how many were written.

    A node is skipped if it has gone, or if its value or its results' owner changed since the pull.
    """
    query = cypher.internal("write_results", labels=pulled.labels, key=pulled.key, **_slots(lease))

    def write(part: slice) -> int:
        chosen = rows[part].tolist()
        ids = pulled.ids[rows[part]].tolist()
        columns = results(part)
        columns |= {"keys": [pulled.keys[row] for row in chosen], "was": [pulled.seen[row] for row in chosen]}
        keyless = {i: pulled.signatures[row] for i, row in zip(ids, chosen, strict=True) if pulled.keys[row] is None}

        def work(tx: neo4j.Transaction) -> int:
            changed = _changed(tx, lease, keyless) if keyless else set()
            targets = [None if i in changed else i for i in ids] if changed else ids
            return _counted(tx, lease, query, ids=targets, **columns)

        return lease.database.transact(work, write=True)

    return sum(in_batches(lease.database, "Writing results", len(rows), WRITE_BATCH, write))


def _changed(tx: neo4j.Transaction, lease: Lease, signatures: dict[int, int | None]) -> set[int]:
    query = cypher.internal("lock_signature", signature=cypher.internal("signature"))
    ids, now = tx.run(query, lease.parameters, ids=list(signatures), suffixes=SUFFIXES).single(strict=True)
    return set(signatures) - {i for i, seen in zip(ids, now, strict=True) if signature_digest(seen) == signatures[i]}


def clear_results(lease: Lease, ids: Ints) -> int:
    query = cypher.internal("clear_results", **_slots(lease))

    def clear(part: slice) -> int:
        return lease.database.transact(lambda tx: _counted(tx, lease, query, ids=ids[part].tolist()), write=True)

    return sum(in_batches(lease.database, "Removing results", len(ids), WRITE_BATCH, clear))


def marked_nodes(database: Database, job: str, prefix: str, predicted_only: bool = False) -> Ints:
    """Return the ids of all nodes that carry this job's results, inside its subgraph or not."""
    condition = f"AND n.{cypher.name(f'{prefix}_predicted')} IS NOT NULL" if predicted_only else ""
    return node_ids(database, _marked(prefix) + condition, job=job)


def count_marked(database: Database, job: str, prefix: str) -> int:
    return int(database.rows(cypher.internal("count", selection=_marked(prefix)), job=job)[0][0])


def _marked(prefix: str) -> str:
    return cypher.internal("select_by_job", job=cypher.name(f"{prefix}_job"))


def _slots(lease: Lease) -> dict[str, str]:
    return result_slots(lease.parameters["prefix"], lease.parameters["property"])


def _counted(tx: neo4j.Transaction, lease: Lease, query: str, **parameters: Any) -> int:
    count = tx.run(query, parameters, job=lease.name).single(strict=True)[0]
    lease.confirm(tx)
    return int(count)
