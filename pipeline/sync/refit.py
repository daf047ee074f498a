"""Choosing between a quick sync and a refit, and keeping what the next run needs."""

import logging
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ...connector.executor import Executor
from ...connector.read.preflight import check_property
from ...core.compiled import Ints
from ..jobs.model_store import ModelStore, RefitNeeded, digest_term_files
from ..jobs.records import has_same_options
from ..model.kept import model_of
from ..options import Job
from ..solve.accuracy import Accuracy
from .prepare import Prepared, prepare
from .quick import prepare_quick

log = logging.getLogger("happygraph")
SHARP_FALL = 0.15  # Of the expected accuracy at the refit before.


class Chosen(NamedTuple):
    prepared: Prepared
    kind: str = "whole"
    refit_reason: str | None = None
    # Takes the run's id and the nodes that its writes skipped, and may give a warning.
    keep: Callable[[str, Ints], str | None] = lambda *_: None


def choose_run(executor: Executor, job: Job, record: dict[str, Any], force: bool, is_shown: bool) -> Chosen:
    if not job.refit_every:
        return Chosen(prepare(executor, job, record, force, is_shown))
    if job.changed_at:
        check_property(executor.database, job.changed_at)
    store = ModelStore(executor.database, job)
    try:
        if is_shown:
            raise RefitNeeded("a report or a map needs the whole graph")
        prepared, ledger = prepare_quick(executor.database, job, record, store, force)
        return Chosen(prepared, "quick", keep=lambda _, skipped: store.save(ledger._replace(skipped=skipped), None))
    except RefitNeeded as need:
        reason = str(need)
    log.info("Refitting, because %s.", reason, extra={"event": "refit"})
    return _refit(executor, job, record, store, force, is_shown)._replace(refit_reason=reason)


def _refit(
    executor: Executor, job: Job, record: dict[str, Any], store: ModelStore, force: bool, is_shown: bool
) -> Chosen:
    term_files = digest_term_files(job)  # Before they are read, lest an edit during the run go unseen.
    prepared = prepare(executor, job, record, force, is_shown)
    run = prepared.run
    if has_same_options(record, job, prepared.terminology):
        run = run.updated(
            warnings=(*run.figures.warnings, *_about_a_fall(record.get("refit_accuracy"), run.figures.accuracy))
        )

    def keep(run_id: str, skipped: Ints) -> str | None:
        ledger = store.blank_ledger(run_id, run.figures, term_files).after(prepared.pulled, run.by_node)
        return store.save(ledger._replace(skipped=skipped), model_of(run))

    return Chosen(prepared._replace(run=run), "refit", keep=keep)


def _about_a_fall(before: float | None, now: Accuracy | None) -> Iterator[str]:
    if before and now and now.expected < (1 - SHARP_FALL) * before and now.high < before:
        yield (
            f"The expected accuracy has fallen from {before:.1%} at the last refit to {now.expected:.1%}. Check that "
            "the texts, the links and the known values are still imported whole."
        )
