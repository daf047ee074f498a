"""All of a sync that writes nothing: pull, solve, and work out what would change and whether that is safe."""

import logging
import time
from typing import Any, NamedTuple

import numpy as np

from ...connector.batches import query_threads
from ...connector.executor import Executor
from ...connector.read.marked import count_marked, marked_nodes
from ...connector.read.preflight import check_names
from ...connector.read.pull import Pulled
from ...connector.write.results import Rescored
from ...core.compiled import Ints
from ...core.flags import flag
from ...core.terms.terminology import Terminology
from ...solvers.predict.revision import PREDICTOR_REVISION
from ..jobs.checks import warnings_about_job
from ..jobs.names import name_of, prefix_of
from ..jobs.records import has_same_options
from ..jobs.selection import selection_of
from ..options import Job
from ..solve.run import Run, solve_dataset
from ..solve.task import dataset_of, terminology_of
from .changes import Plan, StoredResults, check_ownership

log = logging.getLogger("happygraph")
SAFE_TO_OVERTURN = 100


class Prepared(NamedTuple):
    pulled: Pulled
    run: Run
    plan: Plan
    stale: Ints  # Neo4j's ids of the nodes to clear, including those that left the subgraph.
    safety_stop: str | None
    terminology: str | None  # The digest of the files of terms.
    rescored: Rescored | None = None  # In a quick sync: the neighbours whose happiness has moved.


def prepare(executor: Executor, job: Job, record: dict[str, Any], force: bool, is_shown: bool) -> Prepared:
    started = time.perf_counter()
    database = executor.database
    selection = selection_of(job, is_shown)
    terminology = read_terms(job, record)
    check_names(database, selection)
    pulled = executor.pull(selection, force)
    check_ownership(pulled, job)
    with query_threads(database, 1) as pool:  # The server looks through all its nodes while the dataset is built.
        marked_count = pool.submit(count_marked, database, name_of(job), prefix_of(job))
        dataset = dataset_of(pulled.raw, job, terminology)
        earlier = StoredResults(pulled, dataset, job)
        have_some_left = marked_count.result() != earlier.marked.sum()
    departed = pulled.ids[:0]
    if have_some_left:
        departed = np.setdiff1d(marked_nodes(database, name_of(job), prefix_of(job)), pulled.ids, assume_unique=True)
    # With other options, the earlier predictions are another question's answers and settle no ties.
    same_options = has_same_options(record, job, terminology.digest)
    ties: dict[str, Any] = {"earlier": earlier.ranked, "further_values": earlier.phrases} if same_options else {}
    seconds = time.perf_counter() - started
    run = solve_dataset(dataset, job, seconds, scheduled=True, tested=True, keeps_model=bool(job.refit_every), **ties)
    run = run.warned(*warnings_about_job(job))

    plan = earlier.plan(run.by_node)
    overturned = count_overturned(plan, record, same_options)
    safety_stop = None
    if not force and overturned + len(departed) > SAFE_TO_OVERTURN:
        lost = int(np.isin(departed, marked_nodes(database, name_of(job), prefix_of(job), predicted_only=True)).sum())
        safety_stop = safety_stop_for(overturned + lost, plan.earlier_predictions + lost, same_options)
    stale = np.append(pulled.ids[dataset.source_rows[plan.clear]], departed)
    return Prepared(pulled, run, plan, stale, safety_stop, terminology.digest)


def read_terms(job: Job, record: dict[str, Any]) -> Terminology:
    terminology = terminology_of(job)
    if "options" in record and record.get("terminology") not in (None, terminology.digest):
        log.info("The thesaurus, the vocabulary or the excluded values have changed since the last run.")
    return terminology


def count_overturned(plan: Plan, record: dict[str, Any], same_options: bool) -> int:
    """Other options or a better predictor change many values for a good reason. Losing them always needs a look."""
    is_comparable = same_options and record.get("predictor", 1) == PREDICTOR_REVISION
    return plan.overturned if is_comparable else plan.withdrawn


def safety_stop_for(overturned: int, earlier: int, same_options: bool) -> str | None:
    if overturned <= max(SAFE_TO_OVERTURN, earlier / 2):
        return None
    if not same_options:
        return (
            f"With its new options, this run would clear {overturned:,} of {earlier:,} earlier predictions. Nothing "
            f"was written. Check the options and the data, and if they are right run once with {flag('force')}."
        )
    return (
        f"This run would change or clear {overturned:,} of {earlier:,} earlier predictions, which is what a broken "
        f"import looks like. Nothing was written. Check the data, and if it is right run once with {flag('force')}."
    )
