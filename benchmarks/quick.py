"""Quick syncs beside whole ones, and beside Graph Data Science; and `suggest`."""

import statistics
import tempfile
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import database as plain
import large
import numpy as np
from commands import COMMAND, run_command
from graphs import generate
from keywords import form
from labelled import SEPARATOR, Labelled, labelled_graphs
from measure import Measured, median_of, row, table, timed
from papers import citations, paper_chunks
from servers import big_server

import happygraph
from happygraph.connector.database import Database
from happygraph.connector.server.local import LocalServer

NEW = 1_000
ADD_NODES = "UNWIND $nodes AS node CREATE (n:Paper) SET n = node"
ADD_LINKS = """UNWIND $links AS link
MATCH (a:Paper {id: link[0]}) MATCH (b:Paper {id: link[1]}) CREATE (a)-[:CITES]->(b)"""
READ = "UNWIND $ids AS id MATCH (n:Paper {id: id}) RETURN collect([id, n[$name]])"
NEW_SHARE = 0.05  # Of a real graph's nodes.
SEEDS = 1, 2, 3


def add(database: Database, nodes: list[dict[str, Any]], links: Sequence[Sequence[str]]) -> None:
    database.rows(ADD_NODES, write=True, nodes=nodes)
    database.rows(ADD_LINKS, write=True, links=list(links))


def _links_from(nodes: range, sources: np.ndarray, targets: np.ndarray) -> list[list[str]]:
    """Generated nodes link only to earlier ones."""
    is_new = (sources >= nodes.start) & (sources < nodes.stop)
    return [[f"p{a}", f"p{b}"] for a, b in np.unique(np.column_stack([sources[is_new], targets[is_new]]), axis=0)]


def _precision(database: Database, name: str, truth: dict[str, Any]) -> float:
    [[pairs]] = database.rows(READ, ids=list(truth), name=name)
    is_right = [each in np.atleast_1d(truth[node]) for node, own in pairs for each in np.atleast_1d(own)]
    return 100 * float(np.mean(is_right))


def _quick(run: Measured) -> Measured:
    assert run.quality["changes"]["kind"] == "quick", run.quality["changes"]
    return run


def compare_on_papers(server: LocalServer, database: Database, count: int, repeats: int, models: str) -> None:
    """The database has the first `count` papers. The new ones come without keywords."""
    sources, targets, topics = citations(count + NEW * (repeats + 1))
    refit = "--refit-every", "7d", "--model-folder", models
    row("a refit", large.sync(server, *refit), "")
    row("its model", f"{sum(path.stat().st_size for path in Path(models).rglob('*.npz')) / 1e6:.0f} MB", "")
    papers = [paper for chunk in paper_chunks(topics[count:], first=count, known_share=1) for paper in chunk]
    truth = {paper["id"]: paper.pop("keywords") for paper in papers}
    runs = []
    for start in range(0, len(papers), NEW):
        add(
            database,
            papers[start : start + NEW],
            _links_from(range(count + start, count + start + NEW), sources, targets),
        )
        runs.append(_quick(large.sync(server, *refit)))
    quick = median_of(runs[1:])  # The first may compile.
    row(f"a quick sync of {NEW:,} new papers", quick, f"{_precision(database, 'keywords_predicted', truth):.1f}")
    row("a quick sync with nothing new", _quick(large.sync(server, *refit)), "")
    model = happygraph.Model.load(next(Path(models).rglob("model.npz")))
    row("suggest", _suggesting(model, [(paper["title"], paper["abstract"]) for paper in papers[:NEW]]), "")
    whole = large.sync(server)
    row("a whole sync", whole, f"{_precision(database, 'keywords_predicted', truth):.1f}")
    print(f"\nThe quick sync takes {quick.seconds / whole.seconds:.1%} of the whole one's time.")


def quick_papers(options: Namespace) -> None:
    table(f"New papers among {options.nodes:,}, as whole commands", "run", "time, peak", "precision on the new")
    with large.loaded(options.nodes) as (server, database), tempfile.TemporaryDirectory() as models:
        compare_on_papers(server, database, options.nodes, options.repeats, models)


def quick_gds(options: Namespace) -> None:
    table(f"New nodes among {options.nodes:,} without text", "run", "time, peak", "right of the new")
    later = NEW * (options.repeats + 1)
    graph = generate(options.nodes + later, 50)  # Its first nodes have the same values.
    with (
        plain.loaded(options, with_gds=True) as (server, database, _),
        tempfile.TemporaryDirectory() as models,
    ):
        flags = "--label", "Paper", "--relationship", "CITES", "--property", "topic", "--env-file", server.env_file
        sync = partial(run_command, COMMAND, "sync", *flags, "--json", "--refit-every", "7d", "--model-folder", models)
        row("a refit", sync(), "")
        plain.propagate(database)
        ours, theirs = [], []
        for start in range(options.nodes, options.nodes + later, NEW):
            new = range(start, start + NEW)
            add(database, [{"id": f"p{node}"} for node in new], _links_from(new, graph.sources, graph.targets))
            ours.append(_quick(sync()))
            theirs.append(plain.propagate(database))
        truth = {f"p{node}": graph.truth[node] for node in range(options.nodes, options.nodes + later)}
        quick, seconds = median_of(ours[1:]), statistics.median(theirs[1:])
        row(
            f"a quick sync of {NEW:,}, as a whole command",
            quick,
            f"{_precision(database, 'topic_predicted', truth):.1f}",
        )
        row("of that, reading, solving and writing", f"{sum(quick.quality['seconds'].values()):.2f} s", "")
        row("GDS label propagation, warm", f"{seconds:.2f} s", f"{_precision(database, 'gds_topic', truth):.1f}")
        whole = run_command(COMMAND, "sync", *flags, "--json")
        row("a whole sync", whole, f"{_precision(database, 'topic_predicted', truth):.1f}")
        print(f"\nThe quick sync takes {quick.seconds / seconds:.2f} times as long as GDS.")


def _on_new_nodes(database: Database, graph: Labelled, seed: int, models: str) -> list[float]:
    """Return the precision of a quick and of a whole sync, and the quick one's mean confidence."""
    dice = np.random.default_rng(seed)
    is_new = (dice.random(len(graph.ids)) < NEW_SHARE) & (graph.truth != "")
    is_known = ~is_new & (dice.random(len(graph.ids)) < (0.5 if graph.has_keywords else 0.1))
    nodes = [
        {
            "id": name,
            "topic": str(graph.truth[node] * int(is_known[node])),
            **{text: graph.rows[node][text] for text in graph.texts},
        }
        for node, name in enumerate(graph.ids)
    ]
    links = graph.links
    is_new_link = is_new[links].any(axis=1)
    lists = {"separator": SEPARATOR, "new_values": True, "balanced": True} if graph.has_keywords else {}
    job = happygraph.Job(label="Paper", property="topic", text=graph.texts, **lists)
    for is_later in False, True:
        own = [nodes[node] for node in np.flatnonzero(is_new == is_later)]
        add(database, own, np.array(graph.ids)[links[is_new_link == is_later]].tolist())
        quick = happygraph.sync(database.driver, replace(job, refit_every="7d", model_folder=models))
    whole = happygraph.sync(database.driver, replace(job, prefix="whole"), dry_run=True)
    happygraph.clear(database.driver, job)
    database.rows("MATCH (n:Paper) DETACH DELETE n", write=True)
    truth = {graph.ids[node]: set(map(form, graph.truth[node].split(SEPARATOR))) for node in np.flatnonzero(is_new)}

    def judged(result: happygraph.Result) -> list[bool]:
        """A node that the whole sync fills and the quick one does not counts as wrong."""
        filled = [node for node in truth if node in whole.predictions]
        return [
            form(str(value)) in truth[node]
            for node in filled
            for value in np.atleast_1d(result.predictions.get(node, ""))
        ]

    chances = [
        each for node in truth if node in whole.predictions for each in np.atleast_1d(quick.confidence.get(node, 0))
    ]
    return [np.mean(judged(quick)), np.mean(judged(whole)), np.mean(chances)]


def quick_accuracy(options: Namespace) -> None:
    table(
        f"Percent right of {NEW_SHARE:.0%} new nodes, as the mean of three seeds",
        "graph",
        "quick",
        "whole",
        "the quick one's confidence",
    )
    with (
        tempfile.TemporaryDirectory() as home,
        big_server(Path(home, "server")) as server,
        server.connection.open() as driver,
    ):
        database = Database(driver)
        database.rows("CREATE CONSTRAINT FOR (n:Paper) REQUIRE n.id IS UNIQUE", write=True)
        for graph in labelled_graphs(options):
            found = np.mean([_on_new_nodes(database, graph, seed, home) for seed in SEEDS], axis=0)
            row(graph.name, *(f"{100 * share:.1f}" for share in found))


def _suggesting(model: happygraph.Model, papers: Sequence[tuple[str, str]]) -> str:
    model.suggest(*papers[0])
    seconds = [timed(partial(model.suggest, *paper))[0] for paper in papers]
    return f"median {1e3 * statistics.median(seconds):.1f} ms, 95% within {1e3 * np.percentile(seconds, 95):.1f}"


def suggest(options: Namespace) -> None:
    table("suggest on a loaded model, with new values and balanced lists", "model of", "file", "a paper")
    for graph in (graph for graph in labelled_graphs(options) if graph.has_keywords):
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "model.npz")
            lists = {"separator": SEPARATOR, "text": graph.texts, "new_values": True, "balanced": True}
            happygraph.fit(graph.edges, nodes=next(graph.edges.parent.glob("nodes.csv*")), **lists).save(path)
            papers = [(each["title"], each["abstract"]) for each in graph.rows[:500]]
            row(graph.name, f"{path.stat().st_size / 1e6:.0f} MB", _suggesting(happygraph.Model.load(path), papers))
