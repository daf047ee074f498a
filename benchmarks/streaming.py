"""Streamed syncs: their time and memory, what a small sample costs, and what a cluster sends."""

import tempfile
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import large
import numpy as np
import psutil
from commands import COMMAND, run_command
from keywords import form
from labelled import SEPARATOR, Labelled, labelled_graphs
from measure import Measured, row, table
from quick import READ, add
from servers import big_server

import happygraph
from happygraph.connector.database import Database
from happygraph.connector.server.local import LocalServer
from happygraph.pipeline.jobs.clear import clear
from happygraph.pipeline.sync.stream.sample import SHARE_OF_BLANKS, Census

SEEDS = 1, 2
LISTS = {"new_values": True, "balanced": True}


def show(name: str, run: Measured) -> None:
    figures = run.quality
    row(name, run, figures["changes"].get("sampled") or figures["known"], f"{figures['accuracy']['expected']:.1%}")


def beside_release(server: LocalServer, database: Database, release: str) -> None:
    clear(database, large.JOB)
    words = release, "sync", *large.FLAGS, "--env-file", server.env_file, "--json"
    run_command(*words, "--where", "id(n) < 3000", "--dry-run")  # Compiles.
    show("the other release, not streamed", run_command(*words))


def first_stream(server: LocalServer, papers: int) -> None:
    with tempfile.TemporaryDirectory() as models:
        large.sync(server, "--stream", "--where", "id(n) < 3000", "--dry-run")  # Compiles.
        show(f"{papers:,} papers, streamed", large.sync(server, "--stream", "--model-folder", models))


def stream(options: Namespace) -> None:
    table("A first sync of papers with abstracts, once", "run", "time, peak", "learnt from", "expected precision")
    for papers in options.nodes, 3 * options.nodes:
        with large.loaded(papers) as (server, database):
            first_stream(server, papers)
            if options.release and papers == options.nodes:
                beside_release(server, database, options.release)


def store(database: Database, graph: Labelled, seed: int) -> dict[str, set[str]]:
    """Put the graph in place of what is stored, with half its keywords, and return the hidden ones."""
    database.rows("MATCH (n:Paper) DETACH DELETE n", write=True)
    database.rows("CREATE CONSTRAINT IF NOT EXISTS FOR (n:Paper) REQUIRE n.id IS UNIQUE", write=True)
    is_known = np.random.default_rng(seed).random(len(graph.ids)) < 0.5
    lists = [text.split(SEPARATOR) if text else None for text in graph.truth.tolist()]
    nodes = [
        {"id": name, "keywords": own if shown else None, "title": cells["title"], "abstract": cells["abstract"]}
        for name, own, shown, cells in zip(graph.ids, lists, is_known, graph.rows, strict=True)
    ]
    add(database, nodes, np.array(graph.ids)[graph.links].tolist())
    return {
        name: set(map(form, own))
        for name, own, shown in zip(graph.ids, lists, is_known, strict=True)
        if own and not shown
    }


def _with_and_without_cap(database: Database, graph: Labelled, seed: int, models: str) -> list[float]:
    truth = store(database, graph, seed)
    job = replace(large.JOB, stream=True, model_folder=models, **LISTS)
    census = Census(database, job)
    a_fifth = census.known.total / 5 / (1 - SHARE_OF_BLANKS) * census.node_bytes
    found = []
    for memory in job.model_memory, f"{a_fifth / 1e3:.0f}kB":
        result = happygraph.sync(database.driver, replace(job, model_memory=memory))
        [[pairs]] = database.rows(READ, ids=list(truth), name="keywords_predicted")
        found += [100 * np.mean([form(each) in truth[node] for node, own in pairs for each in own or ()])]
        found += [100 * result.accuracy.expected, result.changes.sampled]
        clear(database, job)
    return found


def stream_sample(options: Namespace) -> None:
    header = "papers", *("precision", "expected", "learnt from") * 2
    table("With all known papers in the sample, and with a fifth, as the mean of two seeds", *header)
    with (
        tempfile.TemporaryDirectory() as home,
        big_server(Path(home, "server")) as server,
        server.connection.open() as driver,
    ):
        for graph in (graph for graph in labelled_graphs(options) if graph.has_keywords):
            found = np.mean([_with_and_without_cap(Database(driver), graph, seed, home) for seed in SEEDS], axis=0)
            row(graph.name, *(f"{figure:.1f}" for figure in found))


def _sent() -> int:
    return psutil.net_io_counters(pernic=True)["lo"].bytes_sent


def traffic(server: LocalServer, database: Database, name: str, workers: int, *flags: str) -> None:
    """Nothing else may be using the loopback interface."""
    from happygraph.connector.cluster.client import local_cluster

    with local_cluster(workers) as cluster, tempfile.TemporaryDirectory() as models:
        words = COMMAND, "sync", *large.FLAGS, "--env-file", server.env_file, "--json", "--model-folder", models
        sizes = []
        add_plugin = cluster.scheduler.handlers["register_worker_plugin"]

        async def noting(comm: object, plugin: bytes, **more: object) -> object:
            sizes.append(len(plugin))
            return await add_plugin(comm, plugin, **more)

        cluster.scheduler.handlers["register_worker_plugin"] = noting
        before = _sent()
        run = run_command(*words, "--cluster", cluster.scheduler_address, *flags)
        sent = _sent() - before
    row(
        name,
        workers,
        run,
        f"{sent / 1e6:.0f}",
        f"{max(sizes) / 1e6:.0f}",
        f"{(sent - (workers + 1) * max(sizes)) / 1e6:.0f}",
    )
    clear(database, large.JOB)


def cluster(options: Namespace) -> None:
    header = (
        "papers",
        "workers",
        "time, peak of the client",
        "MB over loopback",
        "MB of a model",
        "MB apart from models",
    )
    table("A first sync on a cluster, once", *header)
    for graph in (graph for graph in labelled_graphs(options) if graph.has_keywords):
        with (
            tempfile.TemporaryDirectory() as home,
            big_server(Path(home)) as server,
            server.connection.open() as driver,
        ):
            store(Database(driver), graph, 1)
            traffic(server, Database(driver), graph.name, 2, "--new-values", "--balanced")
    papers = options.nodes * 4 // 10
    with large.loaded(papers) as (server, database):
        for workers in 2, 4:
            traffic(server, database, f"{papers:,}", workers)
