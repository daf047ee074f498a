"""Looking after jobs: their history, and removing all that one wrote."""

import json
from typing import Any

from ..connector.database import Database
from ..connector.lease import Lease
from ..connector.records import find_job, list_jobs, list_runs
from ..connector.write import clear_results, count_marked, marked_nodes
from ..solvers.errors import InputError, suggestion
from .jobs import job_from_record, name_of, prefix_of
from .options import Job


def is_named(job: Job) -> bool:
    return bool(job.name or job.label or job.node_query)


def _no_such_job(database: Database, name: str) -> str:
    return f"The database has no job {name!r}. {suggestion(name, [job['name'] for job in list_jobs(database)])}"


def _describes(given: Job, recorded: Job) -> bool:
    """Say whether the options that are set agree with a job's record. A job file may have chosen the job."""
    labels_agree = not given.label or not recorded.label or set(given.label) == set(recorded.label)
    return (
        labels_agree
        and given.property in (Job().property, recorded.property)
        and given.prefix in (None, recorded.prefix)
    )


def footprint(database: Database, job: Job) -> tuple[dict[str, Any], int]:
    """Return the job's name, prefix and property, and how many nodes carry its results."""
    if not is_named(job):
        raise InputError("Say which job to clear: with --job, or the --label and --property that it was synced with.")
    record = find_job(database, name_of(job))
    if record and not _describes(job, job_from_record(record)):
        raise InputError(
            f"The job {record['name']!r} does not have that label, property or prefix. To clear it, give --job "
            "alone; to clear another, name that with --job."
        )
    # Results can outlive their job's node, if someone deleted it.
    found = record or {"name": name_of(job), "prefix": prefix_of(job), "property": job.property}
    count = count_marked(database, found["name"], found["prefix"])
    if not record and not count and list_jobs(database):
        raise InputError(_no_such_job(database, name_of(job)))
    return found, count


def clear(database: Database, job: Job) -> int:
    """Remove the job's results, records and lease, and return how many nodes had results."""
    record, _ = footprint(database, job)
    with Lease(database, record["name"], record["prefix"], record["property"], job.lease_seconds) as lease:
        cleared = clear_results(lease, marked_nodes(database, record["name"], record["prefix"]))
        lease.forget_job()
    return cleared


def status(database: Database, job: Job, limit: int, max_age: float | None) -> dict[str, Any]:
    """Return the jobs, their latest runs, and under `problems` why the check of `max_age` fails, if it does."""
    name = name_of(job) if is_named(job) else None
    jobs = [record for record in list_jobs(database) if name in (None, record["name"])]
    problems = [] if jobs else [_no_such_job(database, name) if name else "No job has run on this database."]
    if name and not jobs and max_age is None:
        raise InputError(problems[0])
    for record in jobs:
        if record["success_age"] is None:
            problems.append(f"The job {record['name']!r} has never succeeded.")
        elif max_age is not None and record["success_age"] > max_age:
            problems.append(
                f"The job {record['name']!r} last succeeded {record['success_age']:,} s ago: over --max-age."
            )
    return {
        "jobs": [
            {"name": record["name"], "running": record["held"], "last_success": _plain(record.get("last_success"))}
            for record in jobs
        ],
        "runs": [
            {key: json.loads(fact) if key in ("options", "summary") else _plain(fact) for key, fact in run.items()}
            for run in list_runs(database, name, limit)
        ],
        "problems": problems if max_age is not None else [],
    }


def _plain(fact: Any) -> Any:
    return fact.to_native().isoformat(timespec="seconds") if hasattr(fact, "to_native") else fact
