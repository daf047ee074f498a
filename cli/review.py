"""The `review` command."""

from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Annotated

import typer

from ..pipeline.options import COMPLETE_OPTIONS, FileOptions, Job, Login, names_of
from .flags import IDENTITY, LOGIN, Config, FilesOrNeo4j, Given, with_flags
from .sources import check_flags_fit, job_in_neo4j
from .terminal import log, say, showing_progress

if TYPE_CHECKING:
    from ..pipeline.review.source import Source

FOR_FILES = *COMPLETE_OPTIONS, *names_of(FileOptions), "text", "features", "separator", "missing", "weight"


@with_flags(FileOptions, Job, Login, only=(*FOR_FILES, *IDENTITY, "where", *LOGIN))
def review(
    given: Given,
    files: FilesOrNeo4j = None,
    port: Annotated[
        int, typer.Option(min=0, max=65_535, metavar="N", help="On 127.0.0.1. [default: any]", show_default=False)
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the page's address.")] = False,
    config: Config = None,
) -> None:
    """Accept and reject predictions in a local page, until Ctrl-C.

    On files, the decisions go into --decisions, by default NAME.decisions.csv beside the first.
    """
    check_flags_fit(files, given)
    with ExitStack() as stack:
        with showing_progress():
            from ..pipeline.review.session import Session
            from ..pipeline.review.web import ReviewServer, listen_on

            listener = stack.enter_context(listen_on(port))
            source: Source
            if files:
                from ..pipeline.review.in_files import FileReview

                source = FileReview(files, given)
                for warning in source.result.warnings:
                    log.warning("%s", warning)
            else:
                from ..pipeline.review.in_neo4j import Neo4jReview

                source = Neo4jReview(*stack.enter_context(job_in_neo4j(given, config, as_recorded=True)))
            server = ReviewServer(Session(source), listener)
        with suppress(KeyboardInterrupt):
            say(
                f"Review {source.name} at:",
                "",
                f"    {server.address}",
                "",
                "Each decision is saved at once. Ctrl-C ends it.",
            )
            if not no_browser:
                _open_browser(server.address)
            server.serve()
        say("", source.next_step)


def _open_browser(address: str) -> None:
    """A browser that runs in the terminal would wait for the page before the server had begun."""
    import threading
    import webbrowser

    threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
