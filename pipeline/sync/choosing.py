"""Choosing between a whole, a streamed and a quick sync, and keeping what the next run needs."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from ...connector.database import Database
from ...connector.executor import Executor
from ...connector.read.preflight import check_names, check_property
from ...connector.read.ranges import holds_lists
from ...connector.write.lease import Lease
from ..jobs.checks import obstacle_to_streaming
from ..jobs.model_store import ModelStore, RefitNeeded, digest_term_files
from ..jobs.records import has_same_options
from ..jobs.selection import selection_of
from ..model.kept import model_of
from ..options import Job
from ..solve.accuracy import Accuracy
from ..solve.run import Run
from .prepare import prepare
from .quick import prepare_quick
from .stream.run import StreamedSync
from .writing import as_dry_run, write_prepared

log = logging.getLogger("happygraph")
SHARP_FALL = 0.15  # Of the expected accuracy at the refit before.


class Request(NamedTuple):
    job: Job
    force: bool
    is_shown: bool  # In a report or a map.
    streams_lists: bool  # Whether keyword lists with text are streamed unasked, as on a cluster.


class Chosen(NamedTuple):
    """A run that is ready. Nothing has been written."""

    safety_stop: str | None
    terminology: str | None  # The digest of the files of terms.
    carry_out: Callable[[Lease | None], Run]  # Without a lease, as a dry run.
    model: str | None = None  # The run that fitted its model, if that was an earlier one.


def choose_run(executor: Executor, request: Request, record: dict[str, Any]) -> Chosen:
    job = request.job
    if not job.refit_every:
        return _whole(executor, request, record)
    if job.changed_at:
        check_property(executor.database, job.changed_at)
    try:
        if request.is_shown:
            raise RefitNeeded("a report or a map needs the whole graph")
        return _quick(executor, request, record)
    except RefitNeeded as need:
        reason = str(need)
    log.info("Refitting, because %s.", reason, extra={"event": "refit"})
    chosen = _whole(executor, request, record)
    before = record.get("refit_accuracy") if has_same_options(record, job, chosen.terminology) else None

    def refit(lease: Lease | None) -> Run:
        run = chosen.carry_out(lease)
        return _of_kind(run, "refit", reason).warned(*_about_a_fall(before, run.figures.accuracy))

    return chosen._replace(carry_out=refit)


def _quick(executor: Executor, request: Request, record: dict[str, Any]) -> Chosen:
    job = request.job
    store = ModelStore(executor.database, job)
    prepared, ledger = prepare_quick(executor.database, job, record, store, request.force)

    def carry_out(lease: Lease | None) -> Run:
        if not lease:
            return _of_kind(as_dry_run(job, prepared), "quick")
        run, skipped = write_prepared(executor, lease, job, prepared)
        lease.check()
        return _of_kind(run, "quick").warned(store.save(ledger._replace(skipped=skipped), None))

    return Chosen(prepared.safety_stop, prepared.terminology, carry_out)


def _whole(executor: Executor, request: Request, record: dict[str, Any]) -> Chosen:
    job = request.job
    if _streams(executor.database, request):
        stream = StreamedSync(executor, job, record, request.force)
        return Chosen(stream.safety_stop, stream.terminology, stream.carry_out, stream.progress.model or None)
    term_files = digest_term_files(job)  # Before they are read, lest an edit during the run go unseen.
    prepared = prepare(executor, job, record, request.force, request.is_shown)

    def carry_out(lease: Lease | None) -> Run:
        if not lease:
            return as_dry_run(job, prepared)
        lease.run("forget_model")
        run, skipped = write_prepared(executor, lease, job, prepared)
        lease.check()
        if not job.refit_every:
            return run
        store = ModelStore(executor.database, job)
        ledger = store.blank_ledger(lease.parameters["run"], term_files).fitted_on(run.figures)
        ledger = ledger.after(prepared.pulled, run.by_node)._replace(skipped=skipped)
        return run.warned(store.save(ledger, model_of(run)))

    return Chosen(prepared.safety_stop, prepared.terminology, carry_out)


def _streams(database: Database, request: Request) -> bool:
    job = request.job
    if job.stream or not request.streams_lists or request.is_shown or obstacle_to_streaming(job):
        return job.stream
    check_names(database, selection_of(job))
    return holds_lists(database, selection_of(job))


def _of_kind(run: Run, kind: str, refit_reason: str | None = None) -> Run:
    assert run.figures.changes
    return run.updated(changes=replace(run.figures.changes, kind=kind, refit_reason=refit_reason))


def _about_a_fall(before: float | None, now: Accuracy | None) -> Iterator[str]:
    if before and now and now.expected < (1 - SHARP_FALL) * before and now.high < before:
        yield (
            f"The expected accuracy has fallen from {before:.1%} at the last refit to {now.expected:.1%}. Check that "
            "the texts, the links and the known values are still imported whole."
        )
