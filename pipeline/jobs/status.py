"""`status`: the jobs and their history."""

import json
from typing import Any

from ...connector.database import Database
from ...connector.records import list_jobs, list_runs
from ...core.errors import InputError
from ...core.flags import flag
from ..options import Job
from .lookup import no_such_job
from .names import is_named, name_of


def status(database: Database, job: Job, limit: int, max_age: float | None) -> dict[str, Any]:
    """Return the jobs, their latest runs, and under `problems` why the check of `max_age` fails, if it does."""
    name = name_of(job) if is_named(job) else None
    jobs = [record for record in list_jobs(database) if name in (None, record["name"])]
    problems = [] if jobs else [no_such_job(database, name) if name else "No job has run on this database."]
    if name and not jobs and max_age is None:
        raise InputError(problems[0])
    for record in jobs:
        if record["success_age"] is None:
            problems.append(f"The job {record['name']!r} has never succeeded.")
        elif max_age is not None and record["success_age"] > max_age:
            problems.append(
                f"The job {record['name']!r} last succeeded {record['success_age']:,} s ago: over {flag('max_age')}."
            )
    return {
        "jobs": [
            {"name": record["name"], "running": record["held"], "last_success": _plain(record.get("last_success"))}
            for record in jobs
        ],
        "runs": [
            {key: _decoded(fact) if key in ("options", "summary") else _plain(fact) for key, fact in run.items()}
            for run in list_runs(database, name, limit)
        ],
        "problems": problems if max_age is not None else [],
    }


def _decoded(fact: Any) -> Any:
    try:
        return json.loads(fact)
    except (TypeError, ValueError):  # A newer format may keep it in another way.
        return fact


def _plain(fact: Any) -> Any:
    return fact.to_native().isoformat(timespec="seconds") if hasattr(fact, "to_native") else fact
