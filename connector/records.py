"""Reading what jobs and their runs have recorded in the graph."""

from typing import Any

from .. import cypher
from ..core.errors import InputError
from .database import Database

FORMAT_VERSION = 2  # Of the job node, the run records and the result properties together.


def list_jobs(database: Database) -> list[dict[str, Any]]:
    return [job for (job,) in database.rows(cypher.internal("jobs"))]


def find_job(database: Database, name: str) -> dict[str, Any] | None:
    job = next((job for job in list_jobs(database) if job["name"] == name), None)
    if job and job["format_version"] > FORMAT_VERSION:
        raise InputError(f"The job {name!r} was written by a newer happygraph. Upgrade this one.")
    return job


def list_runs(database: Database, job: str | None, limit: int) -> list[dict[str, Any]]:
    """Return the latest runs first."""
    return [run for (run,) in database.rows(cypher.internal("runs"), job=job, limit=limit)]
