"""The `demo` command."""

import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...pipeline.options import Job
from ..flags import Report
from ..server import serve
from ..sources import check_outputs, write_views
from ..summaries import show_preview, show_records, show_result
from ..terminal import log, say, showing_progress

if TYPE_CHECKING:
    from ...connector.server.local import LocalServer
    from ...pipeline.solve.run import Run
    from .papers import DemoGraph

DEMO_JOB = Job(label="Paper", relationship="CITES", property="keywords", text="title", top=3)
DEMO_QUERIES = "predictions", "least-happy", "counts"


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
    from ...connector.server.local import LocalServer
    from ...connector.server.runtimes import NoRuntimeError
    from .papers import demo_graph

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
            running = None
            missing = str(error)
        run = _demo_on_neo4j(generated, running) if running else _demo_in_memory(generated, missing)
        write_views(run, report)
        if keep and running:
            serve(running, "Its data is deleted when it stops, and is")


def _demo_on_neo4j(generated: "DemoGraph", running: "LocalServer") -> "Run":
    from ...connector.database import Database
    from ...pipeline.load.run import load
    from ...pipeline.query import ready as queries
    from ...pipeline.sync.run import run_sync

    with running.connection.open() as driver:
        database = Database(driver)
        with showing_progress():
            load(database, [generated.graph], DEMO_JOB)
        say(f"Loaded them into Neo4j {running.version}.", "")
        say("$ happygraph sync --label Paper --relationship CITES --property keywords --text title --top 3")
        with showing_progress():
            run = run_sync(driver, DEMO_JOB)
        show_result(run.figures)
        for name in DEMO_QUERIES:
            say("", *queries.ready_text(database, name, DEMO_JOB, 5).splitlines(), "")
            show_records(queries.run_ready(database, name, DEMO_JOB, 5).rows)
        stored = queries.run_ready(database, "predictions", DEMO_JOB, run.figures.nodes).rows
    _show_score(generated, {row["node"]: row["predicted"] for row in stored})
    return run


def _demo_in_memory(generated: "DemoGraph", missing: str) -> "Run":
    from ...core.graph.building import build_dataset
    from ...pipeline.python.result import result_of
    from ...pipeline.solve.run import solve_dataset

    with showing_progress():
        run = solve_dataset(build_dataset(generated.graph.raw), DEMO_JOB)
    show_result(run.figures)
    show_preview(run.by_node, "The first predictions:")
    _show_score(generated, result_of(run).predictions)
    log.warning("That ran in memory, without Neo4j or Cypher. %s", missing)
    return run


def _show_score(generated: "DemoGraph", predictions: Mapping[Any, list[str]]) -> None:
    right = sum(len(set(truth) & set(predictions.get(paper, []))) for paper, truth in generated.hidden.items())
    total = sum(map(len, generated.hidden.values()))
    say("", f"{right:,} of the {total:,} hidden keywords came back right ({right / total:.1%}).")
