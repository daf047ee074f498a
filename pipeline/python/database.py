"""The functions that work on a database. They leave the driver open."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import TYPE_CHECKING, Any, Unpack

import neo4j

from ...connector.connection import find_connection
from ...connector.database import Database
from ...core.errors import InputError
from ..jobs import clear as clearing
from ..jobs import status as records
from ..jobs.decide import Decisions, decide
from ..jobs.lookup import open_database, recorded_job
from ..load import run as loading
from ..options import COUNT, Job, Login, Rule, checked, names_of
from ..sync.run import run_sync
from .arguments import FileArguments, documents, names_arguments
from .result import Result, result_of
from .sources import as_paths, check_names, file_options_in

if TYPE_CHECKING:
    from distributed import Client


@dataclass(frozen=True)
class Loaded:
    label: str
    relationship: str
    properties: list[str]
    nodes: int
    relationships: int
    kept: int  # Properties in the database that differ from the files, and were left alone.
    counts: dict[str, int]
    job: Job | None  # The sync to run next.


@dataclass(frozen=True)
class Status:
    jobs: list[dict[str, Any]]
    runs: list[dict[str, Any]]  # The latest first.
    problems: list[str]  # With `max_age`: the jobs whose last success is older.


@names_arguments
def sync(
    driver: neo4j.Driver,
    job: Job,
    *,
    database: str | None = None,
    dry_run: bool = False,
    force: bool = False,
    cluster: "str | Client | None" = None,
    login: Mapping[str, str] | None = None,
) -> Result:
    """Fill in the job's subgraph, and write the results to its nodes.

    On an unchanged graph it writes to none of the user's nodes, and after any failure the next run finishes the work.
    A value that a person set is never overwritten. Raises InputError, DatabaseError, JobRunningError or
    SafetyStopError.

    Args:
        driver: From `neo4j.GraphDatabase.driver`.
        job: Which nodes to fill in, and how.
        database: The database's name. By default the account's home database.
        dry_run: Work out what would change, and write nothing.
        force: Override the safety stops.
        cluster: A Dask client, a scheduler's address, or "local". For keyword lists with text, also set the job's
            `stream`: the result then has only the figures.
        login: The `uri`, `username` and `password` for the cluster's workers, which cannot share the driver. By default
            this process's NEO4J_ variables.
    """
    check_names(login or {}, names_of(Login))
    on_cluster = None if cluster is None else (cluster, find_connection(**(login or {})))
    return result_of(run_sync(driver, job, database, dry_run, force, on_cluster, needs_nodes=True))


@names_arguments
@documents(FileArguments)
def load(
    driver: neo4j.Driver,
    files: Any,
    property: str = "attribute",
    *,
    label: str | None = None,
    relationship: str | None = None,
    key: str = "id",
    force: bool = False,
    database: str | None = None,
    **options: Unpack[FileArguments],
) -> Loaded:
    """Load files or exports into Neo4j. Loading them again adds no duplicates.

    Args:
        driver: From `neo4j.GraphDatabase.driver`.
        files: A path, a pattern, or a list of those.
        property: The property that a sync is to fill in. For exports, the default is their keywords.
        label: The nodes' label. By default `Node`, or for exports `Paper`.
        relationship: The relationships' type. By default `LINKS_TO`, or for exports `CITES`.
        key: The unique property that gets the ids.
        force: Overwrite properties that differ from the files.
        database: The database's name. By default the account's home database.
    """
    check_names(options, list(FileArguments.__annotations__))
    if not (paths := as_paths(files)):
        raise InputError(f"load takes paths, but got a {type(files).__name__}. Save a data frame as Parquet first.")
    chosen: dict[str, Any] = {name: value for name, value in options.items() if name in names_of(Job)}
    job = Job(property=property, label=label or (), relationship=relationship or (), key=key, **chosen)
    parts = loading.read_parts(paths, file_options_in(options), job)
    loaded = loading.load(open_database(driver, job, database), parts, job, overwrite=force)
    follow_up = loaded.pop("sync")
    return Loaded(**loaded, job=follow_up and Job(**follow_up))


@names_arguments
def status(
    driver: neo4j.Driver,
    job: Job | str | None = None,
    *,
    limit: int = 10,
    max_age: timedelta | None = None,
    database: str | None = None,
) -> Status:
    """Return the jobs and their latest runs.

    Args:
        driver: From `neo4j.GraphDatabase.driver`.
        job: One job, or its name. By default all.
        limit: How many runs to return.
        max_age: A job whose last success is older is listed in `problems`.
        database: The database's name. By default the account's home database.
    """
    chosen = _job(job)
    limit = checked("limit", limit, COUNT)
    seconds = None if max_age is None else checked("max_age", max_age, Rule(timedelta, "a timedelta")).total_seconds()
    found = records.status(open_database(driver, chosen, database), chosen, limit, seconds)
    return Status(**found)


@names_arguments
def clear(
    driver: neo4j.Driver, job: Job | str, *, decisions: bool = False, database: str | None = None
) -> clearing.Cleared:
    """Remove all that a job wrote. It does not ask.

    Args:
        driver: From `neo4j.GraphDatabase.driver`.
        job: The job, or its name.
        decisions: Also remove what was accepted and rejected.
        database: The database's name. By default the account's home database.
    """
    return clearing.clear(open_database(driver, _job(job), database), _job(job), decisions)


@names_arguments
def accept(
    driver: neo4j.Driver, job: Job | str, node: Any, *values: Any, undo: bool = False, database: str | None = None
) -> Decisions:
    """Keep values first among a node's predictions, from the next sync on.

    Args:
        driver: From `neo4j.GraphDatabase.driver`.
        job: The job, or its name.
        node: The node's key or DOI.
        values: Predicted or not.
        undo: Take the decision back.
        database: The database's name. By default the account's home database.
    """
    return decide(*_open_job(driver, job, database), node, _flat(values), "accept", undo)


@names_arguments
def reject(
    driver: neo4j.Driver, job: Job | str, node: Any, *values: Any, undo: bool = False, database: str | None = None
) -> Decisions:
    """Never predict these values for a node again.

    Args:
        driver: From `neo4j.GraphDatabase.driver`.
        job: The job, or its name.
        node: The node's key or DOI.
        values: Without any, the node gets nothing but what is accepted.
        undo: Take the decision back.
        database: The database's name. By default the account's home database.
    """
    return decide(*_open_job(driver, job, database), node, _flat(values), "reject", undo)


def _open_job(driver: neo4j.Driver, job: Job | str, database: str | None) -> tuple[Database, Job]:
    store = open_database(driver, _job(job), database)
    return store, job if isinstance(job, Job) else recorded_job(store, {"name": job})


def _flat(values: Sequence[Any]) -> list[Any]:
    """An empty list must not pass for no value at all, which would reject everything."""
    flat = [each for value in values for each in (value if isinstance(value, list | tuple | set) else [value])]
    if (values and not flat) or None in flat:
        raise InputError("A value is empty. Name each value, or to leave the node unfilled, give none.")
    return flat


def _job(job: Job | str | None) -> Job:
    return job if isinstance(job, Job) else Job(name=job)
