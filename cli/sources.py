"""From flags to what a command works on: a database, or a dataset from files or from Neo4j."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import InputError
from ..core.flags import flag_of
from ..formats.output import check_destination
from ..pipeline.options import TERM_FILES, FileOptions, Job, Login, Options, names_of
from .flags import Given, build

if TYPE_CHECKING:
    from ..connector.connection import Connection
    from ..connector.database import Database
    from ..core.graph.dataset import Dataset
    from ..pipeline.solve.run import Run


def connection_from(given: Given) -> "Connection":
    from ..connector.connection import find_connection

    return find_connection(**asdict(build(Login, given)))


@contextmanager
def connected(given: Given) -> Iterator["Database"]:
    from ..pipeline.jobs.lookup import open_database

    connection = connection_from(given)
    with connection.open() as driver:
        yield open_database(driver, build(Job, given), connection.database)


def check_outputs(given: Given, files: list[Path] | None, *outputs: Path | None) -> None:
    inputs = [*(files or []), *(Path(given[name]) for name in ("nodes", "decisions", *TERM_FILES) if name in given)]
    for output in filter(None, outputs):
        check_destination(output, inputs)
        if output.is_file() and any(output.resolve().is_relative_to(path.resolve()) for path in inputs):
            from ..formats.registry import is_export

            check_destination(output, [output] if is_export(output) else [])


def write_views(run: "Run", report: Path | None, keyword_map: Path | None = None) -> None:
    if report:
        from ..pipeline.report.page import write_report

        write_report(report, run)
    if keyword_map:
        from ..pipeline.report.vosviewer import write_map

        write_map(keyword_map, run.by_node)


def compile_ahead_for(options: Options) -> None:
    """These options are for keywords with text, which take far longer to compile than any other job."""
    if options.new_values or options.balanced:
        from ..pipeline.first_run.second_core import expect_keywords

        expect_keywords()


def read_source(
    files: list[Path] | None, given: Given, config: Path | None = None, force: bool = False, split_by: str | None = None
) -> tuple["Dataset", Options]:
    """Read the files if there are any, and otherwise the job's subgraph."""
    from ..pipeline.solve.task import algorithm_of

    check_flags_fit(files, given)
    if files:
        from ..pipeline.solve.files import read_dataset

        options = build(Options, given)
        algorithm_of(options)
        compile_ahead_for(options)
        return read_dataset(files, build(FileOptions, given), options, split_by)

    from ..pipeline.jobs.subgraph import read_subgraph

    with job_in_neo4j(given, config) as (database, job):
        compile_ahead_for(job)
        return read_subgraph(database, job, force, split_by), job


def check_flags_fit(files: list[Path] | None, given: Given) -> None:
    misplaced = (
        given.keys() - {*names_of(Options), *names_of(FileOptions)} if files else given.keys() & names_of(FileOptions)
    )
    for name in sorted(misplaced):
        raise InputError(
            f"{flag_of(name)} is for Neo4j, but a FILE is given. Leave out one."
            if files
            else f"{flag_of(name)} needs a FILE to read."
        )


@contextmanager
def job_in_neo4j(given: Given, config: Path | None, as_recorded: bool = False) -> Iterator[tuple["Database", Job]]:
    """Yield the job of the flags or the job file; or, if those choose no nodes, the one that last ran.

    With `as_recorded`, they only say which of the jobs that have run is meant, if there is any.
    """
    from ..connector.records import list_jobs
    from ..pipeline.jobs.jobfile import settings_from_file
    from ..pipeline.jobs.lookup import recorded_job
    from ..pipeline.jobs.names import name_of

    given = settings_from_file(config, given)
    job = build(Job, given)
    with connected(given) as database:
        is_whole = bool(job.label or job.node_query)
        if is_whole and as_recorded:
            is_whole = "property" in given and name_of(job) not in [record["name"] for record in list_jobs(database)]
        yield (
            database,
            job if is_whole else recorded_job(database, {n: v for n, v in given.items() if n in names_of(Job)}),
        )
