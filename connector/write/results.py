"""Writing and removing results, under a lease and without touching anything of the user's."""

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import neo4j
import numpy as np

from ... import cypher
from ...core.compiled import Floats, Ints, Mask
from ..batches import WRITE_BATCH, in_batches
from ..database import Database
from ..executor import Executor
from ..identity import Recognition, find_by_key, signature_digest
from ..read.pull import Pulled
from ..selection import any_of, result_slots
from .lease import Permit, confirm_lease

Results = Callable[[Ints], dict[str, list[Any]]]  # From places among the rows to write, to their result properties.


class _Batch(NamedTuple):
    """All that a write needs, so that any process can make it."""

    recognition: Recognition
    lease: dict[str, Any]
    ids: list[int]
    columns: dict[str, list[Any]]
    signatures: dict[int, int | None]  # Of the nodes without a key, by id.


def write_results(executor: Executor, lease: Permit, pulled: Pulled, rows: Ints, results: Results) -> Ints:
    """Write to the pulled nodes `rows`, and return those that were skipped.

    A node is skipped if it has gone, or if its value, its decisions or its results' owner changed since the pull.
    One that was deleted and made again is found by its key.
    """
    skipped = _write(executor, lease, pulled, rows, pulled.ids[rows], results)
    keyed = np.array([place for place in skipped.tolist() if pulled.keys[rows[place]] is not None], np.int64)
    wanted = [(pulled.labels[row], pulled.keys[row]) for row in rows[keyed].tolist()]
    found = find_by_key(lease.database, pulled.recognition, wanted)
    ids = np.array([-1 if node is None else node for node in found], np.int64)
    has_moved = (ids >= 0) & (ids != pulled.ids[rows[keyed]])
    has_moved[has_moved] = _are_unique([name for name, moved in zip(wanted, has_moved, strict=True) if moved], pulled)
    moved = keyed[has_moved]
    skipped_again = _write(executor, lease, pulled, rows[moved], ids[has_moved], lambda places: results(moved[places]))
    return rows.take(np.union1d(np.setdiff1d(skipped, moved), moved[skipped_again]))


def _are_unique(names: list[tuple[str, Any]], pulled: Pulled) -> list[bool]:
    """With several labels, nothing has checked that a --key is unique."""
    counts = Counter(map(repr, zip(pulled.labels, pulled.keys, strict=True)) if names else ())
    return [counts[repr(name)] == 1 for name in names]


def _write(executor: Executor, lease: Permit, pulled: Pulled, rows: Ints, ids: Ints, results: Results) -> Ints:
    """Return the places among `rows` that were skipped."""

    def write(part: slice) -> Ints:
        places = np.arange(part.start, part.stop)
        chosen = rows[part].tolist()
        nodes = ids[part].tolist()
        columns: dict[str, list[Any]] = {"is_provisional": [], **results(places)}
        columns |= {"keys": [pulled.keys[row] for row in chosen], "was": [pulled.seen[row] for row in chosen]}
        columns["decided"] = [pulled.decided[row] for row in chosen]
        keyless = {i: pulled.signatures[row] for i, row in zip(nodes, chosen, strict=True) if pulled.keys[row] is None}
        batch = _Batch(pulled.recognition, lease.parameters, nodes, columns, keyless)
        written = executor.on_database(_write_batch, batch)
        return np.delete(places, np.array(written, np.int64))

    skipped = in_batches(lease.database, "Writing results", len(rows), WRITE_BATCH, write, executor.writers())
    return np.concatenate([ids[:0], *skipped])


def _write_batch(database: Database, batch: _Batch) -> Any:
    """Return the places in the batch that were written."""
    labels = any_of(batch.recognition.selection.labels)
    query = cypher.internal("write_results", labels=labels, key=batch.recognition.key, **_slots(batch.lease))

    def work(tx: neo4j.Transaction) -> Any:
        changed = _changed(tx, batch.recognition, batch.signatures) if batch.signatures else set()
        targets = [None if i in changed else i for i in batch.ids] if changed else batch.ids
        return _confirmed(tx, batch.lease, query, ids=targets, **batch.columns)

    return database.transact(work, write=True)


def _changed(tx: neo4j.Transaction, recognition: Recognition, signatures: dict[int, int | None]) -> set[int]:
    query = cypher.internal("lock_signature", signature=cypher.internal("signature"))
    ids, now = tx.run(query, recognition.signature_parameters, ids=list(signatures)).single(strict=True)
    return set(signatures) - {i for i, seen in zip(ids, now, strict=True) if signature_digest(seen) == signatures[i]}


class Rescored(NamedTuple):
    """Nodes of which only the happiness has changed."""

    ids: Ints
    happiness: Floats
    happy: Mask

    def only(self, is_kept: Mask) -> "Rescored":
        return Rescored(self.ids[is_kept], self.happiness[is_kept], self.happy[is_kept])


def write_happiness(lease: Permit, nodes: Rescored) -> int:
    """Return how many were written, but for those whose prediction this run has written too."""
    query = cypher.internal("write_happiness", **_slots(lease.parameters))

    def write(part: slice) -> int:
        columns = {name: column[part].tolist() for name, column in nodes._asdict().items()}
        return int(lease.database.transact(lambda tx: _confirmed(tx, lease.parameters, query, **columns), write=True))

    return sum(in_batches(lease.database, "Writing happiness", len(nodes.ids), WRITE_BATCH, write))


def clear_results(lease: Permit, ids: Ints) -> int:
    query = cypher.internal("clear_results", **_slots(lease.parameters))

    def clear(part: slice) -> int:
        return lease.database.transact(
            lambda tx: int(_confirmed(tx, lease.parameters, query, ids=ids[part].tolist())), write=True
        )

    return sum(in_batches(lease.database, "Removing results", len(ids), WRITE_BATCH, clear))


def _slots(lease: dict[str, Any]) -> dict[str, str]:
    return result_slots(lease["prefix"], lease["property"])


def _confirmed(tx: neo4j.Transaction, lease: dict[str, Any], query: str, **parameters: Any) -> Any:
    answer = tx.run(query, parameters, job=lease["job"], run=lease["run"]).single(strict=True)[0]
    confirm_lease(tx, lease)
    return answer
