"""The main job: pull a subgraph, fill it in, and write back what changed."""

import json
import time
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import neo4j
import numpy as np

from ...connector.connection import Connection
from ...connector.database import Database
from ...connector.errors import DatabaseError, JobRunningError, SafetyStopError
from ...connector.lease import Lease
from ...connector.preflight import check_names
from ...connector.pull import Pulled, pull
from ...connector.records import find_job
from ...connector.write import clear_results, count_marked, marked_nodes, write_results
from ...core.compiled import Ints
from ...core.errors import HappygraphError, InputError
from ...core.graph.dataset import Dataset
from ..options import Job, columns_of
from ..solve.result import Changes, Result
from ..solve.run import Run, solve_dataset
from ..solve.task import dataset_of
from .changes import Earlier, Plan, check_ownership, results_for
from .jobs import (
    check_job,
    has_same_options,
    job_from_record,
    name_of,
    open_database,
    prefix_of,
    recorded_options,
    selection_of,
    warnings_about_job,
)

if TYPE_CHECKING:
    from distributed import Client

    from ...connector.cluster.access import Cluster

SAFE_TO_OVERTURN = 100
FEW_SKIPPED = 10  # Fewer can be most of a small run's work by mere chance.
PREDICTOR_REVISION = 2  # Raise it with any change that alters many predictions on an unchanged graph.
RETRY_SECONDS_AFTER_FAILURE = 5.0


class _Prepared(NamedTuple):
    pulled: Pulled
    run: Run
    plan: Plan
    stale: Ints  # Neo4j's ids of the nodes to clear, including those that left the subgraph.
    safety_stop: str | None


def run_sync(
    driver: neo4j.Driver,
    job: Job,
    database: str | None = None,
    dry_run: bool = False,
    force: bool = False,
    on_cluster: "tuple[str | Client, Connection] | None" = None,
) -> Run:
    check_job(job, on_cluster is not None)
    store = open_database(driver, job, database)
    if on_cluster is None:
        return _run(store, job, dry_run, force, None)
    from ...connector.cluster.access import open_cluster

    with open_cluster(*on_cluster, store) as cluster:
        return _run(store, job, dry_run, force, cluster)


def _run(store: Database, job: Job, dry_run: bool, force: bool, cluster: "Cluster | None") -> Run:
    record = find_job(store, name_of(job))
    if record and ((recorded := job_from_record(record)).prefix, recorded.property) != (prefix_of(job), job.property):
        raise InputError(
            f"The job {name_of(job)!r} writes {record['prefix']}_* for the property {record['property']!r}. "
            "To change either, clear the job first or give this one another name with --job."
        )
    if dry_run:
        prepared = _prepare(store, job, record or {}, force, cluster)
        warnings = (*prepared.run.result.warnings, *([prepared.safety_stop] if prepared.safety_stop else []))
        changes = Changes(name_of(job), True, len(prepared.plan.write), len(prepared.stale), prepared.plan.unchanged, 0)
        return prepared.run.updated(changes=changes, warnings=warnings)
    if not record:
        check_names(store, selection_of(job))
    with Lease(store, name_of(job), prefix_of(job), job.property, job.lease_seconds) as lease:
        return _recorded_run(lease, job, force, cluster)


def read_subgraph(database: Database, job: Job, force: bool = False, split_by: str | None = None) -> Dataset:
    """Pull a job's subgraph for a command that writes nothing."""
    check_job(job)
    selection = replace(selection_of(job), columns=columns_of(job, split_by))
    check_names(database, selection)
    return dataset_of(pull(database, selection, force).raw, job)


def _recorded_run(lease: Lease, job: Job, force: bool, cluster: "Cluster | None") -> Run:
    is_new = not lease.job["runs"]
    prepared = None
    try:
        lease.run("start_run", options=recorded_options(job), keep=job.keep_runs)
        prepared = _prepare(lease.database, job, lease.job, force, cluster)
        if prepared.safety_stop:
            raise SafetyStopError(prepared.safety_stop)
        run = _write(lease, job, prepared, cluster)
        lease.database.transact(lease.confirm, write=True)  # A run with nothing to write has not asked yet.
    except BaseException as error:
        lease.database.retry_seconds = RETRY_SECONDS_AFTER_FAILURE
        with suppress(HappygraphError):
            if is_new and prepared is None and isinstance(error, InputError):
                lease.forget_job()  # A mistyped first command leaves nothing behind.
            else:
                lease.run("finish_run", outcome=_outcome_of(error), facts={"error": _describe(error)})
        raise
    lease.run("finish_run", outcome="succeeded", facts=_facts(run.result))
    return run


def _prepare(database: Database, job: Job, record: dict[str, Any], force: bool, cluster: "Cluster | None") -> _Prepared:
    started = time.perf_counter()
    selection = selection_of(job)
    check_names(database, selection)
    if cluster:
        from ...connector.cluster.pull import pull_on

    pulled = pull_on(cluster, database, selection, force) if cluster else pull(database, selection, force)
    check_ownership(pulled, job)
    dataset = dataset_of(pulled.raw, job)
    earlier = Earlier(pulled, dataset, job)
    departed = pulled.ids[:0]
    if count_marked(database, name_of(job), prefix_of(job)) != earlier.marked.sum():
        departed = np.setdiff1d(marked_nodes(database, name_of(job), prefix_of(job)), pulled.ids, assume_unique=True)
    # With other options, the earlier predictions are another question's answers and settle no ties.
    same_options = has_same_options(record, job)
    ties: dict[str, Any] = {"earlier": earlier.ranked, "earlier_phrases": earlier.phrases} if same_options else {}
    run = solve_dataset(dataset, job, time.perf_counter() - started, scheduled=True, tested=True, **ties)
    run = run.updated(warnings=(*run.result.warnings, *warnings_about_job(job)))

    plan = earlier.plan(run.by_node)
    # A better predictor changes many values for a good reason, but it withdraws none.
    overturned = plan.overturned if record.get("predictor", 1) == PREDICTOR_REVISION else plan.withdrawn
    safety_stop = None
    if same_options and not force and overturned + len(departed) > SAFE_TO_OVERTURN:
        lost = int(np.isin(departed, marked_nodes(database, name_of(job), prefix_of(job), predicted_only=True)).sum())
        safety_stop = _safety_stop(overturned + lost, plan.earlier_predictions + lost)
    return _Prepared(pulled, run, plan, np.append(pulled.ids[dataset.source_rows[plan.clear]], departed), safety_stop)


def _safety_stop(overturned: int, earlier: int) -> str | None:
    if overturned <= max(SAFE_TO_OVERTURN, earlier / 2):
        return None
    return (
        f"This run would change or clear {overturned:,} of {earlier:,} earlier predictions, which is what a broken "
        "import looks like. Nothing was written. Check the data, and if it is right run once with --force."
    )


def _write(lease: Lease, job: Job, prepared: _Prepared, cluster: "Cluster | None") -> Run:
    started = time.perf_counter()
    result, by_node = prepared.run
    # In the order of Neo4j's ids, so that each batch touches few pages.
    nodes = prepared.plan.write[np.argsort(by_node.dataset.source_rows[prepared.plan.write])]
    rows = by_node.dataset.source_rows[nodes]
    written = write_results(
        lease, prepared.pulled, rows, lambda at: results_for(by_node, nodes[at], job.in_place), cluster
    )
    _check_written(written, len(nodes))
    cleared = clear_results(lease, prepared.stale)
    skipped = len(nodes) + len(prepared.stale) - written - cleared
    return prepared.run.updated(
        changes=Changes(lease.name, False, written, cleared, prepared.plan.unchanged, skipped),
        seconds={**result.seconds, "write": time.perf_counter() - started},
    )


def _check_written(written: int, planned: int) -> None:
    skipped = planned - written
    if skipped > written and (skipped >= FEW_SKIPPED or not written):
        raise DatabaseError(
            f"Only {written:,} of {planned:,} nodes were written: the others were changed or deleted during the run. "
            "Run it again when the graph is at rest. If nodes are reloaded, give them a unique key (see --key)."
        )


def _facts(result: Result) -> dict[str, Any]:
    """Return what a run's record holds: the whole summary, and its main figures as properties to query."""
    summary = result.summary()
    return {
        **{name: summary[name] for name in ("algorithm", "nodes", "edges", "known", "predicted", "unreached", "value")},
        **{name: summary["changes"][name] for name in ("written", "cleared", "skipped")},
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
