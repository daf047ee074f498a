"""Papers with abstracts from Neo4j to Neo4j, in one process."""

import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from commands import COMMAND, run_command
from measure import Measured, row, table
from papers import citations, paper_chunks
from servers import CREATE_LINKS, big_server

import happygraph
from happygraph.connector.database import Database
from happygraph.connector.read.nodes import node_ids
from happygraph.connector.read.preflight import measure_subgraph, needed_memory
from happygraph.connector.server.local import LocalServer
from happygraph.pipeline.jobs.selection import selection_of

JOB = happygraph.Job(label="Paper", relationship="CITES", property="keywords", text=["title", "abstract"])
FLAGS = "--label", "Paper", "--relationship", "CITES", "--property", "keywords", "--text", "title", "--text", "abstract"
CREATE_PAPERS = "UNWIND $papers AS paper CREATE (n:Paper) SET n = paper RETURN collect(id(n))"


@contextmanager
def loaded(papers: int) -> Iterator[tuple[LocalServer, Database]]:
    sources, targets, topics = citations(papers)
    with tempfile.TemporaryDirectory() as home, big_server(Path(home)) as server, server.connection.open() as driver:
        database = Database(driver, timeout=3_600)
        chunks = (database.rows(CREATE_PAPERS, write=True, papers=chunk)[0][0] for chunk in paper_chunks(topics))
        ids = np.concatenate(list(chunks))
        database.rows("CREATE CONSTRAINT FOR (n:Paper) REQUIRE n.id IS UNIQUE", write=True)
        for part in np.array_split(np.arange(len(sources)), len(sources) // 100_000 + 1):
            database.rows(
                CREATE_LINKS, write=True, sources=ids[sources[part]].tolist(), targets=ids[targets[part]].tolist()
            )
        sync(server, "--where", f"id(n) <= {ids[3_000]}", "--dry-run")  # Compiles.
        yield server, database


def sync(server: LocalServer, *flags: str) -> Measured:
    return run_command(COMMAND, "sync", *FLAGS, "--env-file", server.env_file, "--json", *flags)


def _stages(run: Measured) -> str:
    return ", ".join(f"{seconds:.0f}" for seconds in run.quality["seconds"].values())


def abstracts(options: Namespace) -> None:
    header = "papers", "sync", "time, peak", "read, solve, write", "estimated GB", "÷ first row"
    table("Papers with abstracts, from Neo4j to Neo4j, once", *header)
    first = None
    for papers in options.nodes // 10, options.nodes:
        with loaded(papers) as (server, database):
            selection = selection_of(JOB)
            estimate = needed_memory(
                selection, *measure_subgraph(database, selection, node_ids(database, selection.nodes()))
            )
            for name in "first", "next":
                run = sync(server)
                first = first or run
                row(
                    f"{papers:,}",
                    name,
                    run,
                    _stages(run),
                    f"{estimate / 1e9:.2f}",
                    f"{run.seconds / first.seconds:.1f}×",
                )
