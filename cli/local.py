"""The commands that start a local Neo4j: demo and server."""

import shlex
import sys
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..pipeline.options import Job
from .flags import Report
from .sources import check_outputs
from .summaries import show_preview, show_records, show_result
from .terminal import log, say, showing_progress

if TYPE_CHECKING:
    from ..connector.server import LocalServer
    from ..pipeline.demo_graph import DemoGraph
    from ..pipeline.result import Result

DEMO_JOB = Job(label="Paper", relationship="CITES", property="keywords", text="title", top=3)
DEMO_QUERIES = "predictions", "least-happy", "counts"


def server(
    data: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Where the data lasts. [default: your data folder]")
    ] = None,
    port: Annotated[int, typer.Option(metavar="N", help="The port, on 127.0.0.1.")] = 7687,
    heap: Annotated[str, typer.Option(metavar="SIZE", help="Java's memory limit.")] = "2g",
) -> None:
    """Run a local Neo4j for your own work, until Ctrl-C."""
    import platformdirs

    from ..connector.server import LocalServer

    with ExitStack() as stack:
        with showing_progress():
            running = stack.enter_context(
                LocalServer(data or platformdirs.user_data_path("happygraph") / "neo4j", port, heap=heap)
            )
        _serve(running, "Its data lasts")


def demo(
    keep: Annotated[
        bool, typer.Option("--keep", help="Leave the server up until Ctrl-C, and say how to connect.")
    ] = False,
    papers: Annotated[int, typer.Option(min=100, max=10**6, metavar="N", help="How many papers to generate.")] = 2000,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="The generator's seed.")] = 0,
    report: Report = None,
) -> None:
    """Try it on a generated citation graph and a real Neo4j."""
    check_outputs({}, None, report)
    from ..connector.runtimes import NoRuntimeError
    from ..connector.server import LocalServer
    from ..pipeline.demo_graph import demo_graph

    generated = demo_graph(papers, seed)
    say(
        f"Generated {papers:,} made-up papers that mostly cite their own topic, "
        f"and hid the keywords of {len(generated.hidden):,}."
    )
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="happygraph-demo-")))
        try:
            with showing_progress():
                running = stack.enter_context(LocalServer(home))
        except NoRuntimeError as error:
            running, missing = None, str(error)
        result = _demo_on_neo4j(generated, running) if running else _demo_in_memory(generated, missing)
        if report:
            from ..pipeline.report.page import write_report

            write_report(report, result)
        if keep and running:
            _serve(running, "Its data is deleted when it stops, and is")


def _demo_on_neo4j(generated: "DemoGraph", running: "LocalServer") -> "Result":
    from ..connector.database import Database
    from ..pipeline import loading, queries
    from ..pipeline.sync import sync

    with running.connection.open() as driver:
        database = Database(driver)
        with showing_progress():
            loading.load(database, generated.graph, DEMO_JOB)
        say(f"Loaded them into Neo4j {running.version}.", "")
        say("$ happygraph sync --label Paper --relationship CITES --property keywords --text title --top 3")
        with showing_progress():
            result = sync(driver, DEMO_JOB)
        show_result(result)
        for name in DEMO_QUERIES:
            say("", *queries.ready_text(database, name, DEMO_JOB, 5).splitlines(), "")
            show_records(queries.run_ready(database, name, DEMO_JOB, 5))
        stored = queries.run_ready(database, "predictions", DEMO_JOB, result.nodes)
    _show_score(generated, {row["node"]: row["predicted"] for row in stored})
    return result


def _demo_in_memory(generated: "DemoGraph", missing: str) -> "Result":
    from ..pipeline.solving import solve_dataset
    from ..solvers.graph.dataset import build_dataset

    with showing_progress():
        result = solve_dataset(build_dataset(generated.graph.raw), DEMO_JOB)
    show_result(result)
    show_preview(result, "The first predictions:")
    _show_score(generated, result.predictions)
    log.warning("That ran in memory, without Neo4j or Cypher. %s", missing)
    return result


def _show_score(generated: "DemoGraph", predictions: Mapping[Any, list[str]]) -> None:
    right = sum(len(set(truth) & set(predictions.get(paper, []))) for paper, truth in generated.hidden.items())
    total = sum(map(len, generated.hidden.values()))
    say("", f"{right:,} of the {total:,} hidden keywords came back right ({right / total:.1%}).")


def _serve(running: "LocalServer", fate: str) -> None:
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
