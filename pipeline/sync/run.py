"""The main job: pull a subgraph, fill it in, and write back what changed."""

import json
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import neo4j

from ...connector.connection import Connection
from ...connector.errors import JobRunningError, SafetyStopError
from ...connector.executor import Executor, LocalExecutor
from ...connector.read.preflight import check_names
from ...connector.records import find_job, raise_format
from ...connector.write.lease import Lease
from ...core.errors import HappygraphError, InputError
from ...core.flags import flag
from ...solvers.predict.revision import PREDICTOR_REVISION
from ..jobs.checks import check_job
from ..jobs.lookup import open_database
from ..jobs.names import name_of, prefix_of
from ..jobs.records import job_from_record, recorded_options
from ..jobs.selection import selection_of
from ..options import Job
from ..solve.figures import Figures
from ..solve.run import Run
from .choosing import Request, choose_run

if TYPE_CHECKING:
    from distributed import Client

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
    needs_nodes: bool = False,
) -> Run:
    """A run that `is_shown` in a report or a map also reads what those need.

    On a cluster, keyword lists with text are streamed, unless the caller `needs_nodes`: the results of each.
    """
    check_job(job, on_cluster is not None)
    request = Request(job, force, is_shown, streams_lists=on_cluster is not None and not needs_nodes)
    store = open_database(driver, job, database)
    if on_cluster is None:
        return _run(LocalExecutor(store), request, dry_run, run_id)
    from ...connector.cluster.executor import open_cluster

    with open_cluster(*on_cluster, store) as executor:
        return _run(executor, request, dry_run, run_id)


def _run(executor: Executor, request: Request, dry_run: bool, run_id: str | None) -> Run:
    store = executor.database
    job = request.job
    record = find_job(store, name_of(job))
    if record:
        _check_same_job(job_from_record(record), job, request.force)
    if dry_run:
        chosen = choose_run(executor, request, (record or {}) | {"stream_progress": None})
        return chosen.carry_out(None).warned(chosen.safety_stop)
    if not record:  # The lease would store a job, and a constraint, for a mistyped name.
        check_names(store, selection_of(job))
    with Lease(store, name_of(job), prefix_of(job), job.property, job.lease_seconds, run_id) as lease:
        return _recorded_run(executor, lease, request)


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


def _recorded_run(executor: Executor, lease: Lease, request: Request) -> Run:
    job = request.job
    is_new = not lease.job["runs"]
    chosen = None
    try:
        raise_format(lease.database, lease.job)
        lease.run(
            "start_run", options=recorded_options(job), keep=job.keep_runs, keeps_model=bool(job.refit_every) or None
        )
        chosen = choose_run(executor, request, lease.job)
        if chosen.safety_stop:
            raise SafetyStopError(chosen.safety_stop)
        run = chosen.carry_out(lease)
    except BaseException as error:
        lease.database.retry_seconds = RETRY_SECONDS_AFTER_FAILURE
        with suppress(HappygraphError):
            if is_new and chosen is None and isinstance(error, InputError):
                lease.forget_job()  # A mistyped first command leaves nothing behind.
            else:
                lease.run("finish_run", outcome=_outcome_of(error), facts={"error": _describe(error)}, model=None)
        raise
    facts = _facts(run.figures) | {"terminology": chosen.terminology}
    lease.run("finish_run", outcome="succeeded", facts=facts, model=chosen.model)
    return run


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
