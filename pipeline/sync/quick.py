"""A quick sync: only the nodes that are new or have changed, by the kept model. Like `prepare`, it writes nothing."""

import time
from dataclasses import replace
from typing import Any

import numpy as np

from ...connector.batches import query_threads
from ...connector.database import Database
from ...connector.identity import recognition_of
from ...connector.read.news import find_news
from ...connector.read.nodes import decided_in
from ...connector.read.preflight import check_names
from ...connector.read.surroundings import Surrounded, pull_surrounded
from ...connector.write.results import Rescored
from ...core.columns import FEATURES
from ...core.graph.coding import ValueCoder
from ...core.graph.dataset import Outside
from ...core.graph.labels import BLANK
from ...core.graph.raw import fingerprints_of
from ..jobs.checks import warnings_about_job
from ..jobs.ledger import Ledger
from ..jobs.model_store import ModelStore, RefitNeeded
from ..jobs.names import name_of
from ..jobs.selection import selection_of
from ..model.kept import KeptModel
from ..model.parts import PredictedOutside, judge_part, part_of
from ..options import Job
from ..solve.figures import Figures
from ..solve.run import Run, counts_of, node_counts
from .changes import HAPPINESS_TOLERANCE, StoredResults, check_ownership
from .prepare import Prepared, safety_stop_for
from .quick_happiness import Happiness


def prepare_quick(
    database: Database, job: Job, record: dict[str, Any], store: ModelStore, force: bool
) -> tuple[Prepared, Ledger]:
    """Also return the ledger to keep once all is written. Raises RefitNeeded."""
    started = time.perf_counter()
    ledger = store.usable_ledger(record)
    selection = selection_of(job)
    with query_threads(database, 1) as pool:  # The model loads while the server looks through its nodes.
        loading = pool.submit(store.usable_model)
        check_names(database, selection)
        recognition = recognition_of(database, selection)
        news = find_news(database, recognition, name_of(job), job.missing, job.changed_at, record["last_start"])
        ids = ledger.nodes_to_take(news)
        if reason := ledger.too_much_in(news, ids):
            raise RefitNeeded(reason)
        around = pull_surrounded(database, recognition_of(database, selection, ids), news.ids, ids, HAPPINESS_TOLERANCE)
        kept = loading.result()
    pulled = around.pulled
    check_ownership(pulled, job)
    if kept.model.encoder and not kept.model.encoder.can_read(pulled.raw.columns.of(FEATURES)):
        raise RefitNeeded("a feature has another shape than the model knows")
    run, rescored = _solve(kept, job, around, time.perf_counter() - started)
    dataset = run.by_node.dataset
    plan = StoredResults(pulled, dataset, job).plan(run.by_node)
    safety_stop = (
        None if force else safety_stop_for(plan.overturned, max(ledger.predicted, plan.earlier_predictions), True)
    )
    stale = pulled.ids[dataset.source_rows[plan.clear]]
    prepared = Prepared(pulled, run, plan, stale, safety_stop, record.get("terminology"), rescored)
    return prepared, ledger.after(pulled, run.by_node, news.unsettled)


def _solve(kept: KeptModel, job: Job, around: Surrounded, read_seconds: float) -> tuple[Run, Rescored]:
    started = time.perf_counter()
    coder = ValueCoder(kept.value_index, job.separator, job.missing)
    dataset = part_of(kept, around.pulled.raw, coder)
    stored = around.pulled.stored["predicted"]
    earlier = coder.ranked([stored[row] for row in dataset.source_rows.tolist()])
    outside, predicted = _outside(around, coder)
    part = judge_part(kept, replace(dataset, outside=outside), coder, predicted, earlier)
    happiness = Happiness(around, part, predicted, coder)
    by_node = part.by_node(job, happiness.of_own, happiness.is_own_happy)
    real = by_node.real_predictions()
    figures = Figures(
        objective=part.task.objective.name,
        algorithm=job.algorithm,
        value=happiness.value,
        upper_bound=None,
        gap=None,
        optimal=False,
        guarantee=None,
        **node_counts(by_node, part.offered),
        edges=happiness.link_count,
        accuracy=real and kept.accuracy_at(real.mean_confidence),
        counts=counts_of(dataset, part.task),
        warnings=(*dataset.warnings, *warnings_about_job(job)),
        hints=(),
        seconds={"read": read_seconds, "solve": time.perf_counter() - started, "write": 0.0},
    )
    return Run(figures, by_node), happiness.rescored


def _outside(around: Surrounded, coder: ValueCoder) -> tuple[Outside, PredictedOutside]:
    fields = around.border
    ranked = coder.ranked(fields["predicted"])
    confidence = np.zeros(ranked.shape, np.float32)
    accepted = np.full_like(ranked, BLANK)
    for row in np.flatnonzero(ranked[:, 0] != BLANK).tolist():
        cell = fields["confidence"][row]
        chances = [each for each in (cell if isinstance(cell, list) else [cell]) if isinstance(each, float)]
        confidence[row, : len(chances)] = chances[: ranked.shape[1]]
        count = len(decided_in(fields["decided"][row]).accepted)  # Those stand first.
        accepted[row, :count] = ranked[row, :count]
    names = (node if key is None else key for key, node in zip(fields["key"], around.border_ids.tolist(), strict=True))
    known = coder.known(fields["value"]).filled_with(accepted)
    return Outside(fingerprints_of(names), known), PredictedOutside(ranked, np.nan_to_num(confidence).clip(0, 1))
