"""The main job: pull a subgraph, fill it in, and write back what changed."""

import json
import time
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import neo4j
import numpy as np

from ...connector.connection import Connection
from ...connector.errors import DatabaseError, JobRunningError, SafetyStopError
from ...connector.executor import Executor, LocalExecutor
from ...connector.read.decided import count_decided_since
from ...connector.read.preflight import check_names
from ...connector.records import find_job, raise_format
from ...connector.write.lease import Lease
from ...connector.write.results import clear_results, write_happiness, write_results
from ...core.compiled import Ints
from ...core.errors import HappygraphError, InputError
from ...core.flags import flag
from ...solvers.predict.revision import PREDICTOR_REVISION
from ..jobs.checks import check_job
from ..jobs.lookup import open_database
from ..jobs.names import name_of, prefix_of
from ..jobs.records import job_from_record, recorded_options
from ..jobs.selection import selection_of
from ..options import Job
from ..solve.figures import Changes, Figures
from ..solve.run import Run
from .changes import results_for
from .refit import Chosen, choose_run

if TYPE_CHECKING:
    from distributed import Client

FEW_SKIPPED = 10  # Fewer can be most of a small run's work by mere chance.
RETRY_SECONDS_AFTER_FAILURE = 5.0


def run_sync(
    driver: neo4j.Driver,
    job: Job,
    database: str | None = None,
    dry_run: bool = False,
    force: bool = False,
    on_cluster: "tuple[str | Client, Connection] | None" = None,
    is_shown: bool = False,
    run_id: str | None = None,
) -> Run:
    """A run that `is_shown` in a report or a map also reads what those need."""
    check_job(job, on_cluster is not None)
    store = open_database(driver, job, database)
    if on_cluster is None:
        return _run(LocalExecutor(store), job, dry_run, force, is_shown, run_id)
    from ...connector.cluster.executor import open_cluster

    with open_cluster(*on_cluster, store) as executor:
        return _run(executor, job, dry_run, force, is_shown, run_id)


def _run(executor: Executor, job: Job, dry_run: bool, force: bool, is_shown: bool, run_id: str | None) -> Run:
    store = executor.database
    record = find_job(store, name_of(job))
    if record:
        _check_same_job(job_from_record(record), job, force)
    if dry_run:
        return _as_dry_run(choose_run(executor, job, record or {}, force, is_shown), job)
    if not record:  # The lease would store a job, and a constraint, for a mistyped name.
        check_names(store, selection_of(job))
    with Lease(store, name_of(job), prefix_of(job), job.property, job.lease_seconds, run_id) as lease:
        return _recorded_run(executor, lease, job, force, is_shown)


def _as_dry_run(chosen: Chosen, job: Job) -> Run:
    prepared = chosen.prepared
    written = len(prepared.plan.write) + (len(prepared.rescored.ids) if prepared.rescored else 0)
    counts = written, len(prepared.stale), prepared.plan.unchanged
    changes = Changes(name_of(job), True, *counts, skipped=0, kind=chosen.kind, refit_reason=chosen.refit_reason)
    warnings = (*prepared.run.figures.warnings, *([prepared.safety_stop] if prepared.safety_stop else []))
    return prepared.run.updated(changes=changes, warnings=warnings)


def _check_same_job(recorded: Job, job: Job, force: bool) -> None:
    if (recorded.prefix, recorded.property) != (prefix_of(job), job.property):
        raise InputError(
            f"The job {recorded.name!r} writes {recorded.prefix}_* for the property {recorded.property!r}. "
            f"To change either, clear the job first or give this one another name with {flag('name')}."
        )
    if recorded.label and job.label and set(recorded.label).isdisjoint(job.label) and not force:
        raise InputError(
            f"The job {recorded.name!r} works on {' and '.join(recorded.label)}, and this run would clear its results "
            f"there. Give this one another name with {flag('name')}, or if the nodes have a new label, run once with "
            f"{flag('force')}."
        )


def _recorded_run(executor: Executor, lease: Lease, job: Job, force: bool, is_shown: bool) -> Run:
    is_new = not lease.job["runs"]
    prepared = None
    try:
        raise_format(lease.database, lease.job)
        lease.run(
            "start_run", options=recorded_options(job), keep=job.keep_runs, keeps_model=bool(job.refit_every) or None
        )
        chosen = choose_run(executor, job, lease.job, force, is_shown)
        prepared = chosen.prepared
        if prepared.safety_stop:
            raise SafetyStopError(prepared.safety_stop)
        run, skipped = _write(executor, lease, job, chosen)
        lease.database.transact(lease.confirm, write=True)  # A run with nothing to write has not asked yet.
        if warning := chosen.keep(lease.parameters["run"], skipped):
            run = run.updated(warnings=(*run.figures.warnings, warning))
    except BaseException as error:
        lease.database.retry_seconds = RETRY_SECONDS_AFTER_FAILURE
        with suppress(HappygraphError):
            if is_new and prepared is None and isinstance(error, InputError):
                lease.forget_job()  # A mistyped first command leaves nothing behind.
            else:
                lease.run("finish_run", outcome=_outcome_of(error), facts={"error": _describe(error)})
        raise
    lease.run("finish_run", outcome="succeeded", facts=_facts(run.figures) | {"terminology": prepared.terminology})
    return run


def _write(executor: Executor, lease: Lease, job: Job, chosen: Chosen) -> tuple[Run, Ints]:
    """Also return the ids of the nodes that were skipped."""
    started = time.perf_counter()
    prepared = chosen.prepared
    if chosen.kind != "quick" and "model" in lease.job:
        lease.run("forget_model")
    # The neighbours go first. Once a new node is written, no later run would think of them.
    rescored = write_happiness(lease, prepared.rescored) if prepared.rescored else 0
    result, by_node, _ = prepared.run
    # In the order of Neo4j's ids, so that each batch touches few pages.
    nodes = prepared.plan.write[np.argsort(by_node.dataset.source_rows[prepared.plan.write])]
    rows = by_node.dataset.source_rows[nodes]
    skipped_rows = write_results(
        executor, lease, prepared.pulled, rows, lambda at: results_for(by_node, nodes[at], job.in_place)
    )
    written = len(rows) - len(skipped_rows)
    if written < len(nodes):  # Someone who is reviewing does not make a run fail.
        _check_written(written, len(nodes) - count_decided_since(lease.database, prepared.pulled, rows))
    cleared = clear_results(lease, prepared.stale)
    skipped = len(nodes) + len(prepared.stale) - written - cleared
    counts = written + rescored, cleared, prepared.plan.unchanged, skipped
    run = prepared.run.updated(
        changes=Changes(lease.name, False, *counts, chosen.kind, chosen.refit_reason),
        seconds={**result.seconds, "write": time.perf_counter() - started},
    )
    return run, prepared.pulled.ids[skipped_rows]


def _check_written(written: int, planned: int) -> None:
    skipped = planned - written
    if skipped > written and (skipped >= FEW_SKIPPED or not written):
        raise DatabaseError(
            f"Only {written:,} of {planned:,} nodes were written: the others were changed or deleted during the run. "
            "Run it again when the graph is at rest. If nodes are reloaded, give them a unique key (see "
            f"{flag('key')})."
        )


def _facts(result: Figures) -> dict[str, Any]:
    """Return what a run's record holds: the whole summary, and its main figures as properties to query."""
    summary = result.summary()
    return {
        **{name: summary[name] for name in ("algorithm", "nodes", "edges", "known", "predicted", "unreached", "value")},
        **{name: summary["changes"][name] for name in ("written", "cleared", "skipped", "kind", "refit_reason")},
        "expected_accuracy": result.accuracy and result.accuracy.expected,
        "predictor": PREDICTOR_REVISION,
        "summary": json.dumps(summary),
    }


def _outcome_of(error: BaseException) -> str:
    if isinstance(error, SafetyStopError):
        return "stopped"
    if isinstance(error, JobRunningError):
        return "abandoned"
    return "failed" if isinstance(error, Exception) else "interrupted"


def _describe(error: BaseException) -> str:
    return str(error) if isinstance(error, HappygraphError) else type(error).__name__
