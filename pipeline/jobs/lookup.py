"""Opening the database, and finding the job that some options point to."""

from dataclasses import replace
from typing import Any

import neo4j

from ...connector.database import Database
from ...connector.records import list_jobs
from ...core.errors import InputError, suggestion
from ...core.flags import flag
from ..options import Job
from .records import job_from_record, options_in


def open_database(driver: neo4j.Driver, job: Job, name: str | None) -> Database:
    if not hasattr(driver, "session") or isinstance(driver, neo4j.AsyncDriver):
        raise InputError(f"Expected a driver from neo4j.GraphDatabase.driver(), but got a {type(driver).__name__}.")
    return Database(driver, name, job.query_timeout, job.retry_seconds)


def no_such_job(database: Database, name: str) -> str:
    return f"The database has no job {name!r}. {suggestion(name, [job['name'] for job in list_jobs(database)])}"


def recorded_job(database: Database, given: dict[str, Any]) -> Job:
    """Return the recorded job that the options point to, or the only one, with those options on top."""
    wanted = Job(**given)
    records = list_jobs(database)
    if not records:
        raise InputError(
            f"No job has run on this database. Choose nodes with {flag('label')}, and run `happygraph sync`."
        )
    compared = [name for name in (("name",) if wanted.name else ("label",)) + ("property", "prefix") if name in given]
    matching = [record for record in records if all(_has(record, name, getattr(wanted, name)) for name in compared)]
    if len(matching) != 1:
        names = ", ".join(repr(record["name"]) for record in matching or records)
        asked = "Say which job" if matching else "No job has that name, label, property and prefix"
        raise InputError(f"{asked}. Choose with {flag('name')}: {names}.")
    return replace(job_from_record(matching[0]), **given)


def _has(record: dict[str, Any], name: str, wanted: Any) -> bool:
    """Look without reading the whole record, so that one that cannot be read does not stop the other jobs."""
    if name == "label":
        return set(options_in(record).get(name, ())) == set(wanted)
    return bool(record.get(name) == wanted)
