"""Text on the terminal: logs and progress on standard error, results on standard output."""

import json
import logging
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import typer

from ..core.errors import InputError
from ..core.progress import progress_log

log = logging.getLogger("happygraph")
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def inert(text: Any) -> str:
    """Spell out control characters, so that users' text cannot drive the terminal or forge a log line."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], str(text))


def say(*lines: str) -> None:
    print(*map(inert, lines), sep="\n", flush=True)


def say_json(document: Any) -> None:
    print(json.dumps(document, default=str), flush=True)


def say_table(header: Sequence[str], rows: Sequence[Sequence[Any]], number_format: str = ".2f") -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name in header:
        table.add_column(Text(inert(name)), overflow="fold")
    for row in rows:
        table.add_row(*(Text(inert(_cell(value, number_format))) for value in row))
    Console(width=None if sys.stdout.isatty() else 200).print(table)


def _cell(value: Any, number_format: str) -> str:
    if isinstance(value, list):
        return "; ".join(_cell(item, number_format) for item in value)
    return "" if value is None else format(value, number_format) if isinstance(value, float) else str(value)


class _Lines(logging.Handler):
    def __init__(self, as_json: bool, timestamps: bool) -> None:
        super().__init__(logging.INFO)
        self.as_json = as_json
        self.timestamps = timestamps
        self.run: str | None = None

    def emit(self, record: logging.LogRecord) -> None:
        time = datetime.fromtimestamp(record.created).astimezone().isoformat(timespec="seconds")
        level = record.levelname.lower()
        trace = record.exc_info and logging.Formatter().formatException(record.exc_info)
        event = getattr(record, "event", {"info": "note"}.get(level, level))
        if event == "next_run":
            self.run = None
        if self.as_json:
            more = getattr(record, "facts", {}) | ({"traceback": trace} if trace else {})
            line = json.dumps(
                {"time": time, "level": level, "event": event, "run": self.run, "message": record.getMessage(), **more}
            )
        else:
            line = (
                f"{time} {self.run or '-'} {event} " * self.timestamps
                + f"{level}: " * (level != "info")
                + inert(record.getMessage())
            )
            line += f"\n{trace}" if trace else ""
        print(line, file=sys.stderr, flush=True)


def set_up_logs(as_json: bool = False, timestamps: bool = False) -> None:
    log.handlers = [_Lines(as_json, timestamps)]
    log.propagate = False
    log.setLevel(logging.INFO)
    # The driver logs each lost connection. We retry, and say so once if that fails.
    logging.getLogger("neo4j").handlers = [logging.NullHandler()]


def name_run_in_logs(run: str | None) -> None:
    for handler in log.handlers:
        if isinstance(handler, _Lines):
            handler.run = run


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show a live line on a terminal, and nothing in a log."""
    if not sys.stderr.isatty():
        yield
        return
    from rich import progress
    from rich.console import Console

    class Relay(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if "aside" in record.__dict__:
                bar.update(task, aside=record.getMessage())
                return
            bar.tasks[0].total = record.__dict__["total"]
            bar.update(task, description=inert(record.getMessage()), completed=record.__dict__["done"])

    text = progress.TextColumn("{task.description}", markup=False)
    columns = (
        progress.SpinnerColumn(),
        text,
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[aside]}", markup=False),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None, aside="")
        progress_log.addHandler(relay := Relay())
        progress_log.setLevel(logging.DEBUG)
        try:
            yield
        finally:
            progress_log.removeHandler(relay)


def confirm(consequence: str, yes: bool) -> None:
    if not yes and not sys.stdin.isatty():
        raise InputError(f"{consequence} Add --yes to go ahead.")
    if not yes:
        typer.confirm(f"{consequence} Go ahead?", abort=True, err=True)
