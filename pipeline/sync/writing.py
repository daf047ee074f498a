"""Carrying out a prepared sync, or saying what that would do."""

import time

import numpy as np

from ...connector.errors import DatabaseError
from ...connector.executor import Executor
from ...connector.read.decided import count_decided_since
from ...connector.read.pull import Pulled
from ...connector.write.lease import Lease, Permit
from ...connector.write.results import clear_results, write_happiness, write_results
from ...core.compiled import Ints
from ...core.flags import flag
from ..jobs.names import name_of
from ..options import Job
from ..solve.figures import Changes
from ..solve.node_results import Cells, NodeResults
from ..solve.run import Run
from .changes import results_for
from .prepare import Prepared

FEW_SKIPPED = 10  # Fewer can be most of a small run's work by mere chance.


def write_prepared(executor: Executor, lease: Lease, job: Job, prepared: Prepared) -> tuple[Run, Ints]:
    """Also return the ids of the nodes that were skipped."""
    started = time.perf_counter()
    # The neighbours go first. Once a new node is written, no later run would think of them.
    rescored = write_happiness(lease, prepared.rescored) if prepared.rescored else 0
    result, by_node, _ = prepared.run
    planned = prepared.plan.write
    skipped_rows, excused = write_nodes(executor, lease, prepared.pulled, by_node, planned, job.in_place)
    written = len(planned) - len(skipped_rows)
    check_written(written, len(planned) - excused)
    cleared = clear_results(lease, prepared.stale)
    skipped = len(skipped_rows) + len(prepared.stale) - cleared
    run = prepared.run.updated(
        changes=Changes(lease.name, False, written + rescored, cleared, prepared.plan.unchanged, skipped),
        seconds={**result.seconds, "write": time.perf_counter() - started},
    )
    return run, prepared.pulled.ids[skipped_rows]


def as_dry_run(job: Job, prepared: Prepared) -> Run:
    written = len(prepared.plan.write) + (len(prepared.rescored.ids) if prepared.rescored else 0)
    changes = Changes(name_of(job), True, written, len(prepared.stale), prepared.plan.unchanged, skipped=0)
    return prepared.run.updated(changes=changes)


def write_nodes(
    executor: Executor,
    permit: Permit,
    pulled: Pulled,
    by_node: NodeResults,
    nodes: Ints,
    in_place: bool,
    is_provisional: bool = False,
) -> tuple[Ints, int]:
    """Return the rows that were skipped, and on how many nodes someone has decided meanwhile, which is no fault."""
    # In the order of Neo4j's ids, so that each batch touches few pages.
    nodes = nodes[np.argsort(by_node.dataset.source_rows[nodes])]
    rows = by_node.dataset.source_rows[nodes]

    def results(places: Ints) -> dict[str, Cells]:
        return results_for(by_node, nodes[places], in_place) | {"is_provisional": [True] * len(places) * is_provisional}

    skipped = write_results(executor, permit, pulled, rows, results)
    return skipped, count_decided_since(permit.database, pulled, rows) if len(skipped) else 0


def check_written(written: int, planned: int) -> None:
    skipped = planned - written
    if skipped > written and (skipped >= FEW_SKIPPED or not written):
        raise DatabaseError(
            f"Only {written:,} of {planned:,} nodes were written: the others were changed or deleted during the run. "
            "Run it again when the graph is at rest. If nodes are reloaded, give them a unique key (see "
            f"{flag('key')})."
        )
