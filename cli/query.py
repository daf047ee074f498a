"""The `query` command: the ready queries and the user's own, as a table, CSV or JSON."""

import io
import sys
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .. import cypher
from ..core.errors import InputError
from ..core.text.shortening import shorten
from ..formats.output import write_csv
from ..pipeline.options import Job, Login
from .flags import IDENTITY, LOGIN, Config, Given, Json, Yes, build, with_flags
from .sources import connected
from .summaries import show_records
from .terminal import confirm, log, say, say_json, say_table

if TYPE_CHECKING:
    from ..connector.database import Database

FOR_ANY_QUERY = *LOGIN, "query_timeout"
FOR_READY_QUERIES = *IDENTITY, "where", "key", "text", "separator", "values_from", "min_confidence"
Rows = list[dict[str, Any]]


@with_flags(Job, Login, only=(*FOR_READY_QUERIES, *FOR_ANY_QUERY))
def query(
    given: Given,
    which: Annotated[str | None, typer.Argument(metavar="[QUERY]", help="Without one, the queries are listed.")] = None,
    node: Annotated[str | None, typer.Option(metavar="KEY", help="The node that `similar` starts from.")] = None,
    own: Annotated[
        str | None, typer.Option("--cypher", metavar="TEXT", help="Run your own query, or that in a file, read-only.")
    ] = None,
    limit: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="How many rows a ready query shows. [default: 25; all with --csv]"),
    ] = None,
    csv: Annotated[bool, typer.Option("--csv", help="Print the rows as CSV.")] = False,
    show: Annotated[bool, typer.Option("--show", help="Print the Cypher, to paste into Neo4j Browser.")] = False,
    config: Config = None,
    yes: Yes = False,
    json: Json = False,
) -> None:
    """List or run the ready Cypher queries, or run your own."""
    if csv and json:
        raise InputError("Give --csv or --json, and not both.")
    limit_or_default = limit or (cypher.ALL_ROWS if csv else 25)
    if own is not None:
        if which or show or limit or node or given.keys() - FOR_ANY_QUERY:
            raise InputError("--cypher runs as it is written. Leave out the ready query's name and its options.")
        columns, rows = _run_own(own, given, config)
    elif which is None:
        if json:
            return say_json(cypher.ready_queries())
        columns = ["query", "what it does"]
        rows = [dict(zip(columns, listed, strict=True)) for listed in cypher.ready_queries().items()]
    elif show:
        return say(*_ready_text(which, given, config, limit_or_default, node).splitlines())
    else:
        columns, rows = _run_ready(which, given, config, limit_or_default, node, yes)

    if json:
        return say_json({"rows": rows})
    return _show_csv(columns, rows) if csv else _show_table(columns, rows, verbatim=own is not None)


def _run_own(text: str, given: Given, config: Path | None) -> tuple[list[str], Rows]:
    from ..pipeline.jobs.jobfile import login_from_file
    from ..pipeline.query.own import own_text, run_own

    text = own_text(text)
    with connected(login_from_file(config, given)) as database:
        return run_own(database, text)


def _ready_text(which: str, given: Given, config: Path | None, limit: int, node: str | None) -> str:
    from ..pipeline.jobs.jobfile import login_from_file
    from ..pipeline.query import ready as queries

    queries.check_name(which)
    settings = login_from_file(config, given)
    if "property" in given:  # The flags say enough, so no database is needed.
        return queries.ready_text(None, which, build(Job, given), limit, node)
    with connected(settings) as database:
        return queries.ready_text(database, which, queries.job_to_query(database, _chosen(given)), limit, node)


def _run_ready(
    which: str, given: Given, config: Path | None, limit: int, node: str | None, yes: bool
) -> tuple[list[str], Rows]:
    from ..pipeline.jobs.jobfile import login_from_file
    from ..pipeline.query import ready as queries

    queries.check_name(which)
    if "min_confidence" in given and which not in queries.WITH_THRESHOLD:
        log.warning("`%s` has no use for --min-confidence, and shows all.", which)
    with connected(login_from_file(config, given)) as database:
        job = queries.job_to_query(database, _chosen(given))
        takes_nothing = which == "accept" and node is None and not _announce_accept(database, job)
        if takes_nothing and (yes or sys.stdin.isatty()):  # A script without --yes is refused, whatever the data.
            return ["accepted"], [{"accepted": 0}]
        if queries.writes(which):
            confirm(f"`{which}` turns predictions into your own data, which `clear` will not remove.", yes)
        answer = queries.run_ready(database, which, job, limit, node)
    if node is not None and not answer.rows:
        log.info("No synced node has the key %r, or no other shares a value with it.", node)
    return answer


def _announce_accept(database: "Database", job: Job) -> bool:
    """Say what would be taken, or why nothing would. Return whether there is anything."""
    from ..pipeline.query.ready import preview_accept, why_nothing_to_accept

    preview = preview_accept(database, job)
    if not preview.nodes:
        log.warning("Nothing was accepted. %s", why_nothing_to_accept(database, job))
        return False
    log.info(
        "%s nodes would get %s values as their own, and lose their other predictions. The surest:",
        f"{preview.nodes:,}",
        f"{preview.values:,}",
    )
    for node, title, values in preview.examples:
        log.info("  %s%s: %s", node, f" ({shorten(title, 50)})" if title else "", "; ".join(map(str, values)))
    return True


def _chosen(given: Given) -> Given:
    return {name: value for name, value in given.items() if name not in LOGIN}


def _show_csv(columns: list[str], rows: Rows) -> None:
    write_csv(text := io.StringIO(), columns, [[[_flat(row[name]) for row in rows] for name in columns]])
    say(*text.getvalue().split("\r\n")[:-1]) if sys.stdout.isatty() else sys.stdout.write(text.getvalue())


def _show_table(columns: list[str], rows: Rows, verbatim: bool) -> None:
    """Unless `verbatim`, numbers are rounded and empty columns left out."""
    if not rows:
        say("No rows.")
    elif verbatim:
        say_table(columns, [list(map(_flat, row.values())) for row in rows], number_format="")
    else:
        show_records(rows)


def _flat(cell: Any) -> Any:
    """Return maps and nested lists as JSON, which keeps their structure in one cell."""
    is_nested = isinstance(cell, list) and any(isinstance(item, list | dict) for item in cell)
    return dumps(cell, ensure_ascii=False) if is_nested or isinstance(cell, dict) else cell
