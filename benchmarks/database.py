"""Pulling and syncing on a real Neo4j, beside one record a row and beside Graph Data Science."""

import re
import statistics
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from graphs import Generated, generate
from measure import isolated, row, table, timed

import happygraph
from happygraph.connector.connection import Connection
from happygraph.connector.database import Database
from happygraph.connector.pull import pull
from happygraph.connector.server.local import LocalServer
from happygraph.connector.server.runtimes import DEFAULT_VERSION, fetch_jars, neo4j_jars
from happygraph.pipeline.sync.clear import clear
from happygraph.pipeline.sync.jobs import selection_of

JOB = happygraph.Job(label="Paper", relationship="CITES", property="topic")
CREATE_NODES = """UNWIND range(0, size($keys) - 1) AS i
CREATE (n:Paper {id: 'p' + $keys[i], topic: nullIf($topics[i], -1)}) RETURN collect(id(n))"""
CREATE_LINKS = """UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE id(a) = $sources[i] MATCH (b) WHERE id(b) = $targets[i] CREATE (a)-[:CITES]->(b)"""
READ_BACK = """MATCH (n:Paper) WHERE n.topic IS NULL
RETURN collect(toInteger(substring(n.id, 1))), collect(coalesce(n[$name], -1))"""
GDS_VERSION = "2.13.9"
GDS_PARTS = "proc", "opengds-extension", "open-model-catalog", "open-write-services", "proc-sysinfo"
PROJECT = """CALL gds.graph.project('g', ['Paper', 'Known'], {CITES: {orientation: 'UNDIRECTED'}},
                                    {nodeProperties: {topic: {defaultValue: -1}}})"""
GDS_WORK = {
    "GDS label propagation": [
        "CALL gds.graph.project('l', {Paper: {properties: 'topic'}}, {CITES: {orientation: 'UNDIRECTED'}})",
        "CALL gds.labelPropagation.write('l', {seedProperty: 'topic', writeProperty: 'gds_topic'})",
    ],
    "GDS FastRP and logistic regression": [
        PROJECT,
        "CALL gds.fastRP.mutate('g', {embeddingDimension: 256, iterationWeights: [0, 1, 1], mutateProperty: 'e'})",
        "CALL gds.beta.pipeline.nodeClassification.create('p')",
        "CALL gds.beta.pipeline.nodeClassification.selectFeatures('p', 'e')",
        "CALL gds.beta.pipeline.nodeClassification.addLogisticRegression('p')",
        """CALL gds.beta.pipeline.nodeClassification.train('g', {pipeline: 'p', modelName: 'm',
           targetNodeLabels: ['Known'], targetProperty: 'topic', metrics: ['ACCURACY']})""",
        """CALL gds.beta.pipeline.nodeClassification.predict.write('g',
           {modelName: 'm', targetNodeLabels: ['Paper'], writeProperty: 'gds_topic'})""",
    ],
}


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


def _install_gds(home: Path) -> None:
    fetch_jars([("org.neo4j.gds", part, GDS_VERSION) for part in GDS_PARTS], home / "plugins")
    in_server = {re.sub(r"-\d.*", "", jar.name) for jar in neo4j_jars(DEFAULT_VERSION).iterdir()}
    for jar in (home / "plugins").iterdir():
        if re.sub(r"-\d.*", "", jar.name) in in_server and GDS_VERSION not in jar.name:
            jar.unlink()


@contextmanager
def _loaded(options: Namespace, with_gds: bool = False) -> Iterator[tuple[Connection, Database, Generated]]:
    """Fill an empty server by CREATE, which is quicker than `load` because it need not look for duplicates."""
    graph = generate(options.nodes, 50)
    settings = {"server.memory.pagecache.size": "2g", "dbms.security.procedures.unrestricted": "gds.*"}
    with tempfile.TemporaryDirectory() as home:
        server = LocalServer(Path(home), settings=settings, heap="8g")
        if with_gds:
            _install_gds(Path(home))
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
            yield server.connection, database, graph


def gds(options: Namespace) -> None:
    table(f"Beside Graph Data Science, once, on {options.nodes:,} nodes", "work", "seconds", "÷ ours", "right")
    with _loaded(options, with_gds=True) as (connection, database, graph):

        def share_right(name: str) -> str:
            [[keys, found]] = database.rows(READ_BACK, name=name)
            return f"{(graph.truth[keys] == found).mean():.1%}"

        ours = isolated(_sync, connection).seconds
        row("our first sync", f"{ours:.1f}", "1.0×", share_right("topic_predicted"))
        database.rows("MATCH (n:Paper) WHERE n.topic IS NOT NULL SET n:Known", write=True)
        for name, queries in GDS_WORK.items():
            seconds = sum(timed(partial(database.rows, query, write=True))[0] for query in queries)
            row(name, f"{seconds:.1f}", f"{seconds / ours:.1f}×", share_right("gds_topic"))


def neo4j(options: Namespace) -> None:
    table(f"Neo4j with {options.nodes:,} nodes and 5 links each", "work", "time, client's peak", "note")
    with _loaded(options) as loaded:
        _pull_and_sync(*loaded, options.repeats)


def _pull_and_sync(connection: Connection, database: Database, graph: Generated, repeats: int) -> None:
    ours = isolated(_our_pull, connection, repeats=repeats)
    by_record = isolated(_pull_by_record, connection)
    row("our pull", ours, f"{ours.quality:,} links")
    row("one record a node and a link", by_record, f"once; {by_record.seconds / ours.seconds:.1f}× ours")
    firsts = []
    nexts = []
    for seed in range(repeats):
        firsts.append(isolated(_sync, connection))
        changed = np.random.default_rng(seed).choice(np.flatnonzero(graph.known >= 0), 100, replace=False)
        change = "MATCH (n:Paper) WHERE n.id IN $ids SET n.topic = (n.topic + 1) % 50"
        database.rows(change, write=True, ids=[f"p{node}" for node in changed])
        nexts.append(isolated(_sync, connection))
        clear(database, JOB)
    first = statistics.median(run.seconds for run in firsts)
    for name, runs in ("first sync", firsts), ("next sync, after 100 values changed", nexts):
        run = sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
        stages = ", ".join(f"{stage} {seconds:.1f}" for stage, seconds in run.quality["seconds"].items())
        most = max(each.quality["changes"]["written"] for each in runs) / len(graph.known)
        row(name, run, f"{stages}; {run.seconds / first:.0%} of the first; at most {most:.2%} of the nodes written")
