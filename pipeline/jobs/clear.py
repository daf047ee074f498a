"""`clear`: removing all that one job wrote."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ...connector.database import Database
from ...connector.errors import DatabaseError
from ...connector.read.marked import count_marked, marked_nodes
from ...connector.records import find_job, list_jobs
from ...connector.selection import Selection
from ...connector.write.decisions import clear_decisions
from ...connector.write.lease import Lease
from ...connector.write.results import clear_results
from ...core.errors import InputError
from ...core.flags import flag
from ..options import Job
from .lookup import no_such_job
from .model_store import ModelStore
from .names import is_named, name_of, prefix_of
from .records import job_from_record
from .selection import selection_of


def _describes(given: Job, recorded: Job) -> bool:
    """Say whether the options that are set agree with a job's record. A job file may have chosen the job."""
    labels_agree = not given.label or not recorded.label or set(given.label) == set(recorded.label)
    return (
        labels_agree
        and given.property in (Job().property, recorded.property)
        and given.prefix in (None, recorded.prefix)
    )


def find_results(database: Database, job: Job, decisions: bool = False) -> tuple[dict[str, Any], int]:
    """Return the job's name, prefix and property, and how many nodes carry its results."""
    if not is_named(job):
        names = ", ".join(repr(record["name"]) for record in list_jobs(database)) or "none"
        raise InputError(
            f"Say which job to clear: with {flag('name')}, or the {flag('label')} and {flag('property')} that it was "
            f"synced with. Jobs: {names}."
        )
    record = find_job(database, name_of(job))
    if record and not _describes(job, job_from_record(record)):
        raise InputError(
            f"The job {record['name']!r} does not have that label, property or prefix. To clear it, give "
            f"{flag('name')} alone; to clear another, name that with {flag('name')}."
        )
    # Results can outlive their job's node, if someone deleted it.
    found = record or {"name": name_of(job), "prefix": prefix_of(job), "property": job.property}
    count = count_marked(database, found["name"], found["prefix"])
    has_nodes = job.label or job.node_query  # Decisions outlive their job.
    if not record and not count and list_jobs(database) and not (decisions and has_nodes):
        raise InputError(no_such_job(database, name_of(job)))
    return found, count


@dataclass(frozen=True)
class Cleared:
    job: str
    cleared: int  # Nodes that had results.
    left: list[str]  # What the account may not remove.
    decisions: int = 0  # Nodes whose decisions were removed too.


def decided_selection(record: dict[str, Any], job: Job) -> Selection:
    """Return the nodes whose decisions are the job's."""
    own = job_from_record(record) if "options" in record else job
    if not own.label and not own.node_query:
        raise InputError(f"Say whose decisions to remove, with the {flag('label')} and {flag('property')} of the job.")
    return selection_of(own)


def clear(database: Database, job: Job, decisions: bool = False) -> Cleared:
    """Remove the job's results, records and lease. The `decisions` are the user's, and go only if asked."""
    record, _ = find_results(database, job, decisions)
    selection = decided_selection(record, job) if decisions else None
    with Lease(database, record["name"], record["prefix"], record["property"], job.lease_seconds) as lease:
        undecided = clear_decisions(database, selection) if selection else 0
        cleared = clear_results(lease, marked_nodes(database, record["name"], record["prefix"]))
        with suppress(DatabaseError):  # The account may not ask which database this is.
            ModelStore(database, replace(job, name=record["name"])).remove()
        return Cleared(record["name"], cleared, lease.forget_job(), undecided)
