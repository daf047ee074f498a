"""Pulling and syncing on a real Neo4j, beside one record a row and beside Graph Data Science."""

import statistics
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from commands import COMMAND, run_command
from graphs import Generated, generate
from measure import Measured, isolated, median_of, row, table, timed
from servers import CREATE_LINKS, big_server

import happygraph
from happygraph.connector.connection import Connection
from happygraph.connector.database import Database
from happygraph.connector.read.pull import pull
from happygraph.connector.server.local import LocalServer
from happygraph.pipeline.jobs.selection import selection_of

JOB = happygraph.Job(label="Paper", relationship="CITES", property="topic")
CREATE_NODES = """UNWIND range(0, size($keys) - 1) AS i
CREATE (n:Paper {id: 'p' + $keys[i], topic: nullIf($topics[i], -1)}) RETURN collect(id(n))"""
READ_BACK = """MATCH (n:Paper) WHERE n.topic IS NULL
RETURN collect(toInteger(substring(n.id, 1))), collect(coalesce(n[$name], -1))"""
PROPAGATION = [
    "CALL gds.graph.project('l', {Paper: {properties: 'topic'}}, {CITES: {orientation: 'UNDIRECTED'}})",
    "CALL gds.labelPropagation.write('l', {seedProperty: 'topic', writeProperty: 'gds_topic'})",
    "CALL gds.graph.drop('l') YIELD graphName RETURN graphName",
]


def _our_pull(connection: Connection) -> tuple[float, int]:
    with connection.open() as driver:
        return timed(lambda: len(pull(Database(driver), selection_of(JOB)).raw.sources))


def _pull_by_record(connection: Connection) -> tuple[float, int]:
    queries = "MATCH (n:Paper) RETURN n.id, n.topic", "MATCH (a:Paper)-[:CITES]->(b:Paper) RETURN a.id, b.id"
    with connection.open() as driver, driver.session() as session:
        return timed(lambda: [len([tuple(record) for record in session.run(query)]) for query in queries][1])


def _sync(connection: Connection) -> tuple[float, dict[str, Any]]:
    with connection.open() as driver:
        return timed(lambda: happygraph.sync(driver, JOB).summary())


@contextmanager
def loaded(options: Namespace, with_gds: bool = False) -> Iterator[tuple[LocalServer, Database, Generated]]:
    """Fill an empty server by CREATE, which is quicker than `load` because it need not look for duplicates."""
    graph = generate(options.nodes, 50)
    with tempfile.TemporaryDirectory() as home:
        server = big_server(Path(home), with_gds)
        with server, server.connection.open() as driver:
            database = Database(driver, timeout=3_600)
            ids = []
            for nodes in np.array_split(np.arange(options.nodes), 20):
                topics = graph.known[nodes].tolist()
                ids += database.rows(CREATE_NODES, write=True, keys=nodes.tolist(), topics=topics)[0][0]
            database.rows("CREATE CONSTRAINT FOR (n:Paper) REQUIRE n.id IS UNIQUE", write=True)
            links = np.array(ids)[np.unique(np.column_stack([graph.sources, graph.targets]), axis=0)]
            for part in np.array_split(links, 50):
                database.rows(CREATE_LINKS, write=True, sources=part[:, 0].tolist(), targets=part[:, 1].tolist())
            yield server, database, graph


def _change_some(database: Database, graph: Generated, seed: int) -> None:
    changed = np.random.default_rng(seed).choice(np.flatnonzero(graph.known >= 0), 100, replace=False)
    change = "MATCH (n:Paper) WHERE n.id IN $ids SET n.topic = (n.topic + 1) % 50"
    database.rows(change, write=True, ids=[f"p{node}" for node in changed])


def _describe(run: Measured) -> str:
    stages = ", ".join(f"{stage} {seconds:.1f}" for stage, seconds in run.quality["seconds"].items())
    return f"{stages}; {run.quality['changes']['written']:,} written"


def propagate(database: Database) -> float:
    return sum(timed(partial(database.rows, query, write=True))[0] for query in PROPAGATION)


def gds(options: Namespace) -> None:
    table(f"Beside Graph Data Science, on {options.nodes:,} nodes", "work", "time, client's peak", "right", "note")
    with loaded(options, with_gds=True) as (server, database, graph):
        connection = server.connection

        def share_right(name: str) -> str:
            [[keys, found]] = database.rows(READ_BACK, name=name)
            return f"{(graph.truth[keys] == found).mean():.1%}"

        first = isolated(_sync, connection)
        row("our first sync, once", first, share_right("topic_predicted"), _describe(first))
        row("GDS label propagation, first run, once", f"{propagate(database):.1f} s", share_right("gds_topic"), "")
        ours = []
        theirs = []
        for seed in range(options.repeats):
            _change_some(database, graph, seed)
            ours.append(isolated(_sync, connection))
            theirs.append(propagate(database))
        row("our next sync, after 100 values changed", run := median_of(ours), "", _describe(run))
        seconds = statistics.median(theirs)
        row("GDS label propagation, warm", f"{seconds:.1f} s", "", f"ours takes {run.seconds / seconds:.1f}× that")


def load(options: Namespace) -> None:
    nodes = options.nodes // 10
    table(f"load of {nodes:,} nodes and 5 links each, into a warm server", "command", "first load", "repeated")
    graph = generate(nodes, 50)
    commands = {"load": COMMAND} | ({"the other release": options.release} if options.release else {})
    with tempfile.TemporaryDirectory() as scratch, big_server(Path(scratch, "server")) as server:
        links = (f"p{source},p{target}\n" for source, target in zip(graph.sources, graph.targets, strict=True))
        Path(scratch, "edges.csv").write_text("source,target\n" + "".join(links))
        values = (f"p{node},{'' if value < 0 else value}\n" for node, value in enumerate(graph.known))
        Path(scratch, "nodes.csv").write_text("id,topic\n" + "".join(values))
        arguments = "load", "edges.csv", "--nodes", "nodes.csv", "--env-file", server.env_file

        def run(command: str, label: str) -> Measured:
            return run_command(command, *arguments, "--label", label, cwd=Path(scratch))

        run(COMMAND, "WarmUp")
        firsts = [
            [run(command, f"{name} {turn}") for name, command in commands.items()] for turn in range(options.repeats)
        ]
        for (name, command), runs in zip(commands.items(), zip(*firsts, strict=True), strict=True):
            row(name, median_of(list(runs)), run(command, f"{name} 0"))


def pulling(options: Namespace) -> None:
    table(f"Pulling {options.nodes:,} nodes and 5 links each", "work", "time, client's peak", "note")
    with loaded(options) as (server, _, _):
        connection = server.connection
        ours = isolated(_our_pull, connection, repeats=options.repeats)
        by_record = isolated(_pull_by_record, connection)
    row("our pull", ours, f"{ours.quality:,} links")
    row("one record a node and a link", by_record, f"once; {by_record.seconds / ours.seconds:.1f}× ours")
