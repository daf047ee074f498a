import json
from pathlib import Path

import numpy as np
import pytest

import happygraph
from happygraph import Job
from happygraph.pipeline.sync.stream import progress, run, sample
from support.commands import cli, finish, spawn
from support.graphs import homophilous, known_of, papers_of_one_field, papers_with_own_phrases
from support.proxy import Proxy, at

OPTIONS = {"label": "Paper", "text": "title", "new_values": True, "balanced": True}
PLAIN = "sync", "--label", "Paper", "--text", "title", "--new-values", "--balanced"
STREAM = *PLAIN, "--stream", "--model-folder", "models"


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(run, "SMALLEST_BLOCK", 100)
    monkeypatch.setattr("happygraph.connector.read.ranges.MOST_LINKS", 500)


@pytest.fixture
def papers(db):
    graph, _ = papers_of_one_field(400)
    db.add(graph)
    return graph


def stream(db, **options):
    return happygraph.sync(db.driver, Job(**OPTIONS | {"stream": True, "model_folder": "models"} | options))


def plain(db, dry_run=False, **options):
    return happygraph.sync(db.driver, Job(**OPTIONS | options), dry_run=dry_run)


def assert_alike(nodes, others):
    assert nodes.keys() == others.keys()
    for node, own in nodes.items():
        assert own == {
            name: pytest.approx(cell, abs=0.006) if name.endswith(("_confidence", "_happiness")) else cell
            for name, cell in others[node].items()
        }, node


WAYS = {
    "usual": ({}, "RETURN 1"),
    "filter": ({"where": "n.id % 5 > 0", "objective": "soft"}, "MATCH (n:Paper) CREATE (n)-[:BY]->(:Author)"),
    "weights and tags": (
        {"weight": "weight", "features": "tags", "min_confidence": 0.3},
        "MATCH (a)-[r]->() SET r.weight = a.id % 3 + 1, a.tags = ['author ' + a.id % 30]",
    ),
    "in place": (
        {"in_place": True, "separator": ";", "missing": "NA"},
        "MATCH (n:Paper) SET n.attribute = coalesce(reduce(all = '', each IN n.attribute | all + each + ';'), 'NA')",
    ),
    "decisions": (
        {},
        "MATCH (n) WHERE n.id % 9 = 0 SET n.attribute_accepted = ['Mine'], n.attribute_rejected = ['ornithology']",
    ),
    "no key": ({}, None),
}


@pytest.mark.parametrize("way", WAYS)
def test_with_all_known_papers_it_leaves_what_a_plain_sync_does_and_then_rests(db, way):
    options, preparation = WAYS[way]
    db.add(papers_of_one_field(400)[0], key=preparation is not None)
    db.run(preparation or "RETURN 1")
    streamed = stream(db, **options).summary()
    nodes = db.nodes()
    assert (stream(db, **options).changes.written, db.nodes()) == (0, nodes)
    happygraph.clear(db.driver, Job(label="Paper"))
    whole = plain(db, **options).summary()
    assert_alike(nodes, db.nodes())
    for name in "nodes", "edges", "known", "predicted", "unreached", "withheld", "confirmed", "new", "counts":
        assert streamed[name] == whole[name], name
    assert streamed["accuracy"] == pytest.approx(whole["accuracy"], abs=1e-3)
    assert streamed["changes"] == whole["changes"] | {"sampled": whole["known"]}
    assert (streamed["value"] == whole["value"], list(Path("models").iterdir())) == (
        "min_confidence" not in options,
        [],
    )


def test_that_holds_also_where_the_blanks_are_too_many_for_the_sample(db, monkeypatch):
    for name in "scopes.SAMPLED_TEXTS", "phrases.statistics.MOST_TEXTS", "missing_text.SAMPLED_BLANKS":
        monkeypatch.setattr(f"happygraph.solvers.predict.{name}", 80)
    monkeypatch.setattr("happygraph.solvers.predict.fitting.THRESHOLD_SAMPLE", 40)
    monkeypatch.setattr(sample, "SAMPLED_TEXTS", 80)
    db.add(papers_of_one_field(600)[0])
    stream(db)
    nodes = db.nodes()
    happygraph.clear(db.driver, Job(label="Paper"))
    plain(db)
    assert_alike(nodes, db.nodes())


def test_a_small_sample_still_fills_every_paper_and_says_how_well(db):
    graph, _ = papers_with_own_phrases(1_200)
    db.add(graph)
    result = stream(db, model_memory="1MB")
    assert 20 < result.changes.sampled < result.known / 2
    predicted = db.column("attribute_predicted")
    assert predicted.keys() == set(graph) - known_of(graph).keys()
    whole = plain(db, dry_run=True)
    assert np.mean([values == whole.predictions[node] for node, values in predicted.items()]) > 0.95
    assert result.accuracy.expected == pytest.approx(whole.accuracy.expected, abs=0.1)
    with pytest.raises(happygraph.InputError, match="keeps nothing for each node"):
        _ = result.predictions
    assert cli(*STREAM, "--model-memory", "1kB").refused(2, "Raise --model-memory")


def test_outdated_results_go(db, papers):
    stream(db)
    now_known, departed = sorted(db.column("attribute_predicted"))[:2]
    db.run("MATCH (n {id: $node}) SET n.attribute = ['mine']", node=now_known)
    db.run("MATCH (n {id: $node}) SET n:Book REMOVE n:Paper", node=departed)
    assert stream(db).changes.cleared == 1
    nodes = db.nodes()
    assert [name for name in nodes[departed] if name.startswith("attribute")] == []
    assert ("attribute_predicted" in nodes[now_known], nodes[now_known]["attribute_happiness"]) == (False, 0)


@pytest.mark.parametrize(
    ("damage", "code", "words"),
    [
        ("WHERE n.attribute IS NULL SET n.title = 'On nothing' + n.id", 5, "broken import"),
        ("WHERE n.attribute IS NULL SET n:Book REMOVE n:Paper", 5, "broken import"),
        ("WHERE n.id = 399 SET n.attribute_job = 'another'", 2, "names another job"),
        ("REMOVE n.attribute", 2, "nothing to learn from"),
    ],
)
def test_a_stop_comes_before_any_write(db, papers, damage, code, words):
    stream(db)
    db.run(f"MATCH (n:Paper) {damage}")
    db.run("MATCH ()-[r]->() DELETE r")
    before = db.nodes()
    assert cli(*STREAM).refused(code, words)
    assert db.nodes() == before


def test_a_dry_run_writes_nothing_and_shows_some_predictions(db, papers):
    before = db.export()
    out = cli(*STREAM, "--dry-run").out
    assert ("would write 400" in out, "The first predictions" in out) == (True, True)
    assert (db.export(), Path("models").exists()) == (before, False)


@pytest.mark.parametrize(("checkpoint", "stage"), [(4, 0), (9, 1)])
def test_a_killed_run_leaves_each_node_whole_and_the_next_carries_on_with_its_model(db, checkpoint, stage, monkeypatch):
    db.add(papers_of_one_field(600)[0])
    undisturbed = cli(*STREAM, "--json").json
    nodes = db.nodes()
    cli("clear", "--label", "Paper", "--yes")
    with Proxy(db.connection.uri, at(b"$progress", lambda: process.kill(), checkpoint)) as proxy:
        process = spawn(*STREAM, "--uri", proxy.uri)
        assert finish(process).code == -9
    assert all(own.keys() == nodes[node].keys() for node, own in db.nodes().items() if "attribute_job" in own)
    [[stored]] = db.run("MATCH (j:HappygraphJob) RETURN j.stream_progress")
    assert json.loads(stored)["stage"] == stage
    monkeypatch.setattr(run, "fit_on_sample", None)
    resumed = cli(*STREAM, "--json")
    assert "Carrying on" in resumed.err
    assert_alike(db.nodes(), nodes)
    assert [resumed.json[name] for name in run.NODE_COUNTS] == [undisturbed[name] for name in run.NODE_COUNTS]
    assert db.run("MATCH (j:HappygraphJob) RETURN j.stream_progress") == [[None]]


@pytest.mark.parametrize("flags", [("--model-folder", "elsewhere"), ("--top", "2"), ("--model-memory", "1GB")])
def test_without_that_model_or_with_other_options_it_starts_afresh(db, papers, flags):
    with Proxy(db.connection.uri, at(b"$progress", lambda: process.kill(), 4)) as proxy:
        process = spawn(*STREAM, "--uri", proxy.uri)
        assert finish(process).code == -9
    ran = cli(*STREAM, *flags, "--json")
    assert ("Carrying on" in ran.err, len(db.column("attribute_predicted"))) == (False, ran.json["predicted"])


def test_a_streamed_refit_serves_quick_syncs(db, papers):
    db.run("UNWIND range(1000, 1200) AS id CREATE (:Paper {id: id})")  # These stay unfilled, and are not new again.
    assert stream(db, refit_every="7d").changes.kind == "refit"
    db.run("CREATE (:Paper {id: -1, title: $title})", title=papers.nodes[0]["title"])
    result = stream(db, refit_every="7d")
    assert (result.changes.kind, result.predictions[-1]) == ("quick", db.column("attribute_predicted")[-1])


def test_the_log_shows_progress_and_the_time_left(db, papers, monkeypatch):
    monkeypatch.setattr(progress, "LOG_SECONDS", 0)
    lines = map(json.loads, cli(*STREAM, "--log-format", "json").err.splitlines())
    *_, before, last = (line for line in lines if line["event"] == "progress")
    assert (before["done"] < last["done"] == last["total"] == 400, last["seconds_left"]) == (True, 0)
    assert last["message"] == "Scoring happiness (pass 2 of 2): 400 of 400 nodes, about 0 s left."


def test_single_values_are_refused_and_a_graph_that_does_not_fit_is_told_of_streaming(db, monkeypatch):
    db.add(homophilous(60)[0])
    db.run("MATCH (n) SET n.title = 'Owls'")
    assert cli("sync", "--label", "Paper", "--text", "title", "--stream").refused(2, "single values", "--stream")
    monkeypatch.setattr("happygraph.connector.read.preflight.available_memory", lambda: 1)
    assert cli("sync", "--label", "Paper").refused(5, "--stream")


@pytest.mark.parametrize(
    "flags",
    [
        ("--text", "title", "--algorithm", "optimize"),
        ("--text", "title", "--via", "BY"),
        ("--text", "title", "--node-query", "MATCH (node) RETURN node"),
        ("--text", "title", "--report", "report.html"),
        (),
    ],
)
def test_what_cannot_be_streamed_is_refused_by_name(flags):
    named = "--text" if not flags else flags[3] if flags[2] == "--algorithm" else flags[2].replace("--report", "report")
    assert cli("sync", "--label", "Paper", "--stream", *flags).refused(2, named, "--stream")
