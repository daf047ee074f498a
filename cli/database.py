"""The commands that work on a database: load, sync, status and clear."""

import sys
import uuid
from contextlib import suppress
from dataclasses import asdict
from enum import StrEnum
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from ..core.errors import HappygraphError, InputError
from ..pipeline.options import FileOptions, Job, Login, names_of
from .flags import IDENTITY, LOGIN, Config, Files, Force, Given, Json, Map, Report, Yes, build, with_flags
from .sources import check_outputs, compile_ahead_for, connected, connection_from, write_views
from .summaries import show_loaded, show_preview, show_result, show_status
from .terminal import confirm, log, name_run_in_logs, say, say_json, set_up_logs, showing_progress


class StaleError(HappygraphError):
    """The last success is older than `--max-age`."""


class LogFormat(StrEnum):
    PLAIN = "plain"
    JSON = "json"


@with_flags(
    FileOptions, Job, Login, only=(*names_of(FileOptions), *LOGIN, "name", "property", "weight", "separator", "missing")
)
def load(
    given: Given,
    files: Files,
    label: Annotated[
        str | None, typer.Option(metavar="LABEL", help="The nodes' label. [default: Node; for exports, Paper]")
    ] = None,
    relationship: Annotated[
        str | None,
        typer.Option(metavar="TYPE", help="The relationships' type. [default: LINKS_TO; for exports, CITES]"),
    ] = None,
    key: Annotated[
        str | None, typer.Option(metavar="NAME", help="The unique property that gets the ids. [default: id]")
    ] = None,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take the connection, and the job's names, from this job file.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Overwrite properties that differ from the files.")] = False,
    json: Json = False,
) -> None:
    """Load files into Neo4j. Running it again adds no duplicates."""
    from ..pipeline.jobs.jobfile import settings_for_loading

    names = {"label": label, "relationship": relationship, "key": key}
    settings = settings_for_loading(config, given | {name: each for name, each in names.items() if each is not None})
    job = build(Job, settings)
    with showing_progress():
        from ..pipeline.load import run as loading

        parts = loading.read_parts(files, build(FileOptions, settings), job)
        with connected(settings) as database:
            loaded = loading.load(database, parts, job, overwrite=force)
    if config and loaded["sync"]:
        loaded["sync"] = {"config": str(config)} | ({"name": job.name} if job.name else loaded["sync"])
    say_json(loaded) if json else show_loaded(loaded, {name: given[name] for name in LOGIN if name in given})
    if loaded["kept"]:
        log.warning("Kept %s properties that differ from the files. --force overwrites them.", f"{loaded['kept']:,}")


@with_flags(Job, Login)
def sync(
    given: Given,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show what would change, and write nothing.")] = False,
    schedule: Annotated[
        str | None, typer.Option(metavar="WHEN", help="Keep running: '0 3 * * *', or an interval such as 15m.")
    ] = None,
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Work on a Dask cluster: its scheduler's address, or local.")
    ] = None,
    config: Config = None,
    force: Force = False,
    report: Report = None,
    keyword_map: Map = None,
    log_format: Annotated[LogFormat, typer.Option(help="The form of log lines.")] = LogFormat.PLAIN,
    json: Json = False,
) -> None:
    """Fill in missing keywords or other values in Neo4j, once or on a schedule."""
    as_json = log_format is LogFormat.JSON
    set_up_logs(as_json)
    _import_driver_alone()
    from ..pipeline.jobs.checks import check_job
    from ..pipeline.jobs.jobfile import settings_from_file
    from ..pipeline.sync.run import run_sync
    from ..pipeline.sync.schedule import Schedule, run_on_schedule

    given = settings_from_file(config, given)
    job = build(Job, given)
    connection = connection_from(given)
    # A dry or forced run is a single act, even of a job whose file gives a schedule.
    when = schedule or (None if dry_run or force else given.get("schedule"))
    if when and force:
        raise InputError("--force would switch off the safety stops for good. Force one run without --schedule.")
    cluster = cluster or given.get("cluster")
    check_job(job, on_cluster=bool(cluster))
    if cluster and report:
        raise InputError("--report draws on the whole graph in one place. Leave out --report or --cluster.")
    if job.stream and (report or keyword_map):
        raise InputError("A report or a map draws on the whole graph in one place. Leave that out, or --stream.")
    check_outputs(given, None, report, keyword_map)
    compile_ahead_for(job)

    def run() -> None:
        run_id = uuid.uuid4().hex
        name_run_in_logs(None if dry_run else run_id)
        with showing_progress(), connection.open() as driver:
            on_cluster = (cluster, connection) if cluster else None
            is_shown = bool(report or keyword_map)
            finished = run_sync(driver, job, connection.database, dry_run, force, on_cluster, is_shown, run_id)
            write_views(finished, report, keyword_map)
        show_result(finished.figures, json, as_log=as_json or bool(when))
        if dry_run and not json and not as_json:
            show_preview(finished.by_node, "The first predictions:")

    if not when:
        return run()
    set_up_logs(as_json, timestamps=True)
    connection.open().close()  # A malformed address will not mend itself.
    with suppress(KeyboardInterrupt):
        run_on_schedule(Schedule(when), run)
    return log.info("Stopped.", extra={"event": "stopped"})


def _import_driver_alone() -> None:
    """The driver imports these if they are installed, which would be a tenth of a quick sync's time."""
    unused = {name: None for name in ("pandas", "pyarrow") if name not in sys.modules}
    sys.modules.update(unused)  # type: ignore[arg-type]  # None makes an import fail.
    try:
        import_module("neo4j")
    finally:
        for name in unused:
            del sys.modules[name]


@with_flags(Job, Login, only=(*IDENTITY, *LOGIN))
def status(
    given: Given,
    max_age: Annotated[
        str | None, typer.Option(metavar="AGE", help="Fail if the last success is older, such as 26h.")
    ] = None,
    limit: Annotated[int, typer.Option(min=1, metavar="N", help="How many runs to show.")] = 10,
    prometheus: Annotated[
        bool, typer.Option("--prometheus", help="Print metrics in Prometheus's text format.")
    ] = False,
    config: Config = None,
    json: Json = False,
) -> None:
    """Show the jobs and their latest runs."""
    from ..core.durations import parse_duration
    from ..pipeline.jobs.jobfile import login_from_file
    from ..pipeline.jobs.metrics import metrics
    from ..pipeline.jobs.status import status as read_status

    if prometheus and json:
        raise InputError("Give --prometheus or --json, and not both.")
    seconds = max_age and parse_duration(max_age + "s" * max_age[-1].isdigit())
    if max_age is not None and not seconds:
        raise InputError(f"--max-age is {max_age!r}, but must be a time such as 90m, 26h or 7d.")
    given = login_from_file(config, given)
    with connected(given) as database:
        found = read_status(database, build(Job, given), limit, seconds or None)
        if prometheus:
            print(metrics(database, [job["name"] for job in found["jobs"]]), flush=True)
        else:
            say_json(found) if json else show_status(found)
    if found["problems"]:
        raise StaleError(" ".join(found["problems"]))


@with_flags(Job, Login)
def clear(
    given: Given,
    decisions: Annotated[bool, typer.Option("--decisions", help="Also remove what you accepted and rejected.")] = False,
    config: Config = None,
    yes: Yes = False,
    json: Json = False,
) -> None:
    """Remove all that a job wrote, and nothing else."""
    from ..connector.read.decided import decided_nodes
    from ..pipeline.jobs import clear as clearing
    from ..pipeline.jobs.jobfile import login_from_file, settings_from_file
    from ..pipeline.jobs.names import is_named

    # Flags that name a job mean that job, whatever the job file holds.
    given = (login_from_file if is_named(build(Job, given)) else settings_from_file)(config, given)
    job = build(Job, given)
    with connected(given) as database:
        record, count = clearing.find_results(database, job, decisions)
        consequence = f"This removes the job {record['name']!r}, its history, and its results on {count:,} nodes."
        if decisions:
            decided = decided_nodes(database, clearing.decided_selection(record, job))
            consequence += f" It also removes your decisions on {len(decided):,} nodes, which no sync can bring back."
        confirm(consequence, yes)
        with showing_progress():
            cleared = clearing.clear(database, job, decisions)
    if json:
        say_json(asdict(cleared))
    else:
        also = f", and your decisions on {cleared.decisions:,}" * decisions
        say(f"Removed the job {cleared.job!r} and its results on {cleared.cleared:,} nodes{also}.")
    for left in cleared.left:
        log.warning("%s", left)
