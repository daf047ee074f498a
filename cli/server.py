"""The command that runs a local Neo4j."""

import shlex
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .terminal import say, showing_progress

if TYPE_CHECKING:
    from ..connector.server.local import LocalServer


def server(
    data: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Where the data lasts. [default: your data folder]")
    ] = None,
    port: Annotated[int, typer.Option(metavar="N", help="The port, on 127.0.0.1.")] = 7687,
    heap: Annotated[str, typer.Option(metavar="SIZE", help="Java's memory limit.")] = "2g",
) -> None:
    """Run a local Neo4j for your own work, until Ctrl-C."""
    import platformdirs

    from ..connector.server.local import LocalServer

    with ExitStack() as stack:
        with showing_progress():
            running = stack.enter_context(
                LocalServer(data or platformdirs.user_data_path("happygraph") / "neo4j", port, heap=heap)
            )
        serve(running, "Its data lasts")


def serve(running: "LocalServer", fate: str) -> None:
    from ..connector.errors import DatabaseError

    env_file = shlex.quote(str(running.env_file))
    with suppress(KeyboardInterrupt):
        say(
            "",
            f"Neo4j is running at {running.connection.uri}. {fate} in {running.home}.",
            "The user name and password are in the file below. In another terminal:",
            "",
            f"    set -a; . {env_file}; set +a",
            f"    {shlex.quote(sys.argv[0])} status",
            "",
            "Ctrl-C stops it.",
        )
        if running.process:
            running.process.wait()
        raise DatabaseError(f"Neo4j stopped by itself. Its log is {running.log_file}.")
