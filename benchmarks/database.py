"""Pulling and syncing on a real Neo4j, beside one record a row and beside Graph Data Science."""

import re
import statistics
import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np
from graphs import generate
from measure import isolated, row, table, timed

import happygraph
from happygraph.connector.connection import Connection
from happygraph.connector.database import Database
from happygraph.connector.load import load_graph
from happygraph.connector.pull import pull
from happygraph.connector.runtimes import DEFAULT_VERSION, fetch_jars, neo4j_jars
from happygraph.connector.server import LocalServer
from happygraph.pipeline.jobs import selection_of
from happygraph.pipeline.upkeep import clear
from happygraph.solvers.graph.dataset import RawGraph

JOB = happygraph.Job(label="Paper", relationship="CITES", property="topic")
GDS_VERSION = "2.13.9"
GDS_PARTS = "proc", "opengds-extension", "open-model-catalog", "open-write-services", "proc-sysinfo"
PROJECT = """CALL gds.graph.project('g', ['Paper', 'Known'], {CITES: {orientation: 'UNDIRECTED'}},
                                    {nodeProperties: {topic: {defaultValue: -1}}})"""
GDS_WORK = {
    "GDS label propagation, with its write": [
        "CALL gds.graph.project('l', {Paper: {properties: 'topic'}}, {CITES: {orientation: 'UNDIRECTED'}})",
        "CALL gds.labelPropagation.write('l', {seedProperty: 'topic', writeProperty: 'gds_topic'})",
    ],
    "GDS FastRP and logistic regression, before predicting": [
        PROJECT,
        "CALL gds.fastRP.mutate('g', {embeddingDimension: 256, iterationWeights: [0, 1, 1], mutateProperty: 'e'})",
        "CALL gds.beta.pipeline.nodeClassification.create('p')",
        "CALL gds.beta.pipeline.nodeClassification.selectFeatures('p', 'e')",
        "CALL gds.beta.pipeline.nodeClassification.addLogisticRegression('p')",
        """CALL gds.beta.pipeline.nodeClassification.train('g', {pipeline: 'p', modelName: 'm',
           targetNodeLabels: ['Known'], targetProperty: 'topic', metrics: ['ACCURACY']})""",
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


def neo4j(options: Namespace) -> None:
    sources, targets, _, known = generate(options.nodes, 50)
    topics = [None if code < 0 else code for code in known.tolist()]
    raw = RawGraph([f"p{node}" for node in range(options.nodes)], topics, sources, targets)
    settings = {"server.memory.pagecache.size": "2g", "dbms.security.procedures.unrestricted": "gds.*"}
    with tempfile.TemporaryDirectory() as home:
        server = LocalServer(Path(home), settings=settings, heap="8g")
        if options.gds:
            _install_gds(Path(home))
        with server, server.connection.open() as driver:
            database = Database(driver, timeout=3_600)
            table(f"Neo4j with {options.nodes:,} nodes and 5 links each", "work", "time, client's peak", "note")
            seconds, _ = timed(
                lambda: load_graph(database, raw, {"topic": topics}, label="Paper", relationship="CITES")
            )
            row("load", f"{seconds:.3g} s", "once")
            first = _ours(server.connection, database, raw, options.repeats)
            if options.gds:
                database.rows("MATCH (n:Paper) WHERE n.topic IS NOT NULL SET n:Known", write=True)
                for name, queries in GDS_WORK.items():
                    seconds = sum(timed(lambda: database.rows(query, write=True))[0] for query in queries)  # noqa: B023
                    row(name, f"{seconds:.3g} s", f"once; {seconds / first:.1f}× our first sync")


def _ours(connection: Connection, database: Database, raw: RawGraph, repeats: int) -> float:
    ours, by_record = isolated(_our_pull, connection, repeats=repeats), isolated(_pull_by_record, connection)
    row("our pull", ours, f"{ours.quality:,} links")
    row("one record a node and a link", by_record, f"once; {by_record.seconds / ours.seconds:.1f}× ours")
    firsts, nexts = [], []
    for seed in range(repeats):
        firsts.append(isolated(_sync, connection))
        changed = np.random.default_rng(seed).choice(
            [i for i, v in zip(raw.ids, raw.values, strict=True) if v is not None], 100, False
        )
        database.rows(
            "MATCH (n:Paper) WHERE n.id IN $ids SET n.topic = (n.topic + 1) % 50", write=True, ids=changed.tolist()
        )
        nexts.append(isolated(_sync, connection))
        clear(database, JOB)
    first = statistics.median(run.seconds for run in firsts)
    for name, runs in ("first sync", firsts), ("next sync, after 100 values changed", nexts):
        run = sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
        stages = ", ".join(f"{stage} {seconds:.1f}" for stage, seconds in run.quality["seconds"].items())
        most = max(each.quality["changes"]["written"] for each in runs) / len(raw.ids)
        row(name, run, f"{stages}; {run.seconds / first:.0%} of the first; at most {most:.2%} of the nodes written")
    return first
