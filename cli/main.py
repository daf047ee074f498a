"""The `happygraph` command. Commands import what they need when they run, so that `--help` is quick."""

import gc
import io
import signal
import sys
from types import FrameType
from typing import Annotated, Any

import typer

from ..connector.errors import DatabaseError, JobRunningError, SafetyStopError
from ..core.errors import HappygraphError, InputError
from ..core.flags import flag_of
from ..pipeline.options import OptionError
from . import analysis, database
from .complete import complete
from .decide import accept, reject
from .demo.command import demo
from .help.layout import CommandHelp, MainHelp
from .query import query
from .review import review
from .server import server
from .suggest import suggest
from .terminal import log, set_up_logs

EXIT_CODES = {InputError: 2, DatabaseError: 3, JobRunningError: 4, SafetyStopError: 5, database.StaleError: 6}

# Typer's own tracebacks print local variables, and one of those could be a password.
app = typer.Typer(
    cls=MainHelp, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
for command in (
    complete,
    review,
    database.load,
    database.sync,
    query,
    analysis.explain,
    database.status,
    database.clear,
    accept,
    reject,
    suggest,
    analysis.solve,
    analysis.evaluate,
    analysis.report,
    server,
    demo,
):
    # Without a short help of its own, a long first line would be cut off in the list of commands.
    app.command(cls=CommandHelp, short_help=str(command.__doc__).partition("\n")[0])(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"happygraph {version('happygraph')}")
        raise typer.Exit


@app.callback()
def _group(
    _version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Fill in the keywords that your papers lack, in an export or in Neo4j, each with the chance that it is right.

    It does the same for any graph in which linked nodes tend to agree, such as people and their departments.
    """


def _stop_in_good_order(_signal: int, _frame: FrameType | None) -> None:
    raise KeyboardInterrupt


def run(arguments: list[str]) -> int:
    """Run one command, and return its exit code."""
    set_up_logs()
    try:
        app(arguments, prog_name="happygraph", max_content_width=110)
    except HappygraphError as error:
        text = f"{flag_of(error.name)} {error.problem}" if isinstance(error, OptionError) else error
        log.error("%s", text, extra={"event": "failed"})
        return next(code for kind, code in EXIT_CODES.items() if isinstance(error, kind))
    except MemoryError:
        log.error("Out of memory. Choose a smaller graph, or use a larger machine.", extra={"event": "failed"})
        return 1
    except SystemExit as done:
        return int(done.code or 0)
    return 0


def _on_termination(handler: Any) -> None:
    for name in "SIGTERM", "SIGHUP":
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is not signal.SIG_IGN:
            signal.signal(getattr(signal, name), handler)


def main() -> None:
    _on_termination(_stop_in_good_order)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Importing Numba and reading a graph make millions of objects that last. Collecting seldom saves rescans,
    # and freezing saves the last one, at exit.
    gc.set_threshold(100_000)
    # A thread that returns from compiled code would otherwise wait 5 ms for one that runs Python.
    sys.setswitchinterval(0.0005)
    code = run(sys.argv[1:])
    # A signal that came now, as the second of `timeout`'s two does, would print a traceback.
    _on_termination(signal.SIG_IGN)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.freeze()
    sys.exit(code)
