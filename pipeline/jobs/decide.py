"""`accept` and `reject`: a person's decisions on the nodes of a job."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...connector.database import Database
from ...connector.identity import recognition_of
from ...connector.read.preflight import check_names
from ...connector.records import find_job, list_jobs, raise_format
from ...connector.write.decisions import NodeDecisions
from ...core.columns import DECISIONS
from ...core.decisions import ALL_OTHERS, Change, Decided, Decision, as_text
from ...core.errors import InputError
from ...core.graph.raw import RawGraph
from ...formats.tables.ids import id_key
from ..options import Job
from ..solve.decisions import value_key
from .checks import check_job
from .names import name_of
from .records import job_from_record, options_in
from .selection import selection_of


@dataclass(frozen=True)
class Decisions:
    """All that is now decided on one node, as texts."""

    node: str
    accepted: list[str]
    rejected: list[str]  # With "*", the node gets no value but those that are accepted.


def decisions_of_job(database: Database, job: Job) -> NodeDecisions:
    """Earlier releases would put rejected values back, so the job moves to a format that they refuse."""
    if record := find_job(database, name_of(job)):
        raise_format(database, record)
    has_lists = bool(job.separator or job.new_values or job.balanced)
    recognition = recognition_of(database, selection_of(job))
    return NodeDecisions(database, recognition, lambda is_list: value_key(job, is_list or has_lists))


def decide(database: Database, job: Job, node: Any, values: Sequence[Any], decision: Decision, undo: bool) -> Decisions:
    check_job(job)
    texts = [as_text(value).strip() for value in values]
    if "" in texts or (decision == "accept" and (not texts or ALL_OTHERS in texts)):
        raise InputError(f"Name the value to {decision}, such as 'barn owl'.")
    check_names(database, selection_of(job))
    stored = decisions_of_job(database, job)
    target = stored.named(str(node), id_key(str(node)))
    changes = [Change(text, None, (decision,)) if undo else Change(text, decision) for text in texts or [ALL_OTHERS]]
    if not (saved := stored.save({target: changes}).get(target)):
        raise InputError(f"The node {target.name!r:.60} has just been changed or deleted. Try again.")
    if undo and saved.before == saved.after:
        there = ", ".join(f"{text!r:.60}" for text in saved.after[decision == "reject"][:20]) or "nothing"
        raise InputError(f"There is no such decision to undo. On {target.name!r:.60}, you have {decision}ed {there}.")
    return Decisions(target.name, *map(list, saved.after))


def load_decisions(database: Database, job: Job, raw: RawGraph, overwrite: bool) -> int:
    """Add a file's decisions to the loaded nodes. Return how many differ from stored ones, which stay."""
    decided = {key: cell for key, cell in zip(raw.ids, raw.columns[DECISIONS].tolist(), strict=False) if cell}
    stored = decisions_of_job(database, _with_recorded_prefix(database, job))
    by_name = {as_text(key): cell for key, cell in decided.items()}
    changes = {target: _changes_in(by_name[target.name], overwrite) for target in stored.with_keys(list(decided))}
    key = value_key(job, is_list=False)
    return sum(
        saved.after.on(change.value, key) != change.decision
        for target, saved in stored.save(changes).items()
        for change in changes[target]
    )


def _changes_in(decided: Decided, overwrite: bool) -> list[Change]:
    pairs: list[tuple[str, Decision]] = [(value, "reject") for value in decided.rejected]
    pairs += [(value, "accept") for value in decided.accepted]
    return [Change(*pair) if overwrite else Change(*pair, only_from=(None,)) for pair in pairs]


def _with_recorded_prefix(database: Database, job: Job) -> Job:
    """The decisions go where the job that fills in these nodes will look for them."""
    if job.name or job.prefix:  # A job file has said it.
        return job
    records = [
        record
        for record in list_jobs(database)
        if record.get("property") == job.property and set(job.label) <= set(options_in(record).get("label", ()))
    ]
    if len(records) != 1:
        return job
    recorded = job_from_record(records[0])
    return replace(job, name=recorded.name, prefix=recorded.prefix, exact_values=recorded.exact_values)
