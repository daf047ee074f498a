"""Reading what jobs and their runs have recorded in the graph."""

from typing import Any

from .. import cypher
from ..core.errors import InputError
from .database import Database

FORMAT_VERSION = 3  # Of the job node, the run records and the result properties together.


def list_jobs(database: Database) -> list[dict[str, Any]]:
    """Return all jobs. Only the name of one in a newer format can be relied on."""
    return [job for (job,) in database.rows(cypher.internal("jobs"))]


def result_owners(database: Database) -> list[tuple[str, str]]:
    """Return the prefix and the property of every job."""
    pairs = [(job.get("prefix"), job.get("property")) for job in list_jobs(database)]
    return [(prefix, name) for prefix, name in pairs if isinstance(prefix, str) and isinstance(name, str)]


def find_job(database: Database, name: str) -> dict[str, Any] | None:
    job = next((job for job in list_jobs(database) if job["name"] == name), None)
    if job:
        check_format(job)
    return job


def check_format(job: dict[str, Any]) -> None:
    if job.get("format_version") not in range(1, FORMAT_VERSION + 1):
        raise InputError(f"The job {job['name']!r} was written by a newer happygraph. Upgrade this one.")


def raise_format(database: Database, job: dict[str, Any]) -> None:
    """Migrate a job before anything of today's format is stored for it. Version 3 claims one more property."""
    if job["format_version"] == FORMAT_VERSION:
        return
    name = f"{job['prefix']}_predicted_at"
    marked = cypher.internal("select_by_job", job=cypher.name(f"{job['prefix']}_job"))
    clashing = cypher.internal("count", selection=f"{marked} AND n.{cypher.name(name)} IS NOT NULL")
    if count := database.rows(clashing, job=job["name"])[0][0]:
        raise InputError(
            f"This release stores the time of a prediction as {name}, but {count:,} of the job's nodes have a property "
            "of your own by that name. Nothing was written. Rename that property."
        )
    database.rows(cypher.internal("raise_format"), write=True, job=job["name"], format_version=FORMAT_VERSION)


def list_runs(database: Database, job: str | None, limit: int) -> list[dict[str, Any]]:
    """Return the latest runs first."""
    return [run for (run,) in database.rows(cypher.internal("runs"), job=job, limit=limit)]


def database_id(database: Database) -> str:
    return str(database.rows(cypher.internal("database_id"))[0][0])
