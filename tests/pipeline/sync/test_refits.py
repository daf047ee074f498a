"""A job's model: when it is refitted, where it is kept, and what is told of it."""

import json
import shutil
import stat
from datetime import timedelta
from pathlib import Path

import happygraph
from happygraph import Job
from support.commands import cli, finish, spawn
from support.graphs import homophilous
from support.growing import FLAGS, QUICK, keywords, topics
from support.proxy import RESULTS, Proxy, at


def damage(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2 : len(data) // 2 + 200] = bytes(200)
    path.write_bytes(data)


def test_it_refits_by_itself_and_says_why(db, monkeypatch):
    Path("same.txt").write_text("label\treplace by\ntopic 1\ttopic one\n")
    scene = topics(db, 300, thesaurus="same.txt")

    def reason(**options):
        changes = scene.sync(**options).changes
        assert (changes.kind, scene.sync(**options).changes.kind) == ("refit", "quick")
        return changes.refit_reason

    [folder] = Path("models").iterdir()
    assert {stat.S_IMODE(path.stat().st_mode) & 0o077 for path in (folder, *folder.iterdir())} == {0}
    db.run("MATCH (j:HappygraphJob) SET j.refitted = datetime() - duration('P6D')")
    assert scene.sync().changes.kind == "quick"
    assert "older than 5d" in reason(refit_every=timedelta(days=5))
    for name in "model.npz", "ledger.npz":
        damage(folder / name)
        assert "damaged" in reason()
    shutil.rmtree(folder)
    assert "missing" in reason()
    assert "missing" in reason(model_folder="elsewhere")
    assert "another machine has refitted" in reason()
    scene.whole()
    assert "a whole sync has run" in reason()
    Path("same.txt").write_text("label\treplace by\ntopic 2\ttopic two\n")
    assert "thesaurus" in reason()
    scene.grow(100)
    assert "too much is new: 100 nodes" in reason()
    db.run("MATCH (n:Paper) WHERE n.id % 2 = 0 REMOVE n.attribute")
    assert "known values have gone" in reason()
    assert "options have changed" in reason(seed=1)
    monkeypatch.setattr("happygraph.pipeline.jobs.model_store.PREDICTOR_REVISION", 0)
    assert "another release" in reason(seed=1)
    monkeypatch.setattr("happygraph.pipeline.jobs.model_store.database_id", lambda _: "restored elsewhere")
    assert "another database" in reason(seed=1)


def test_a_model_that_cannot_be_kept_costs_only_time(db):
    db.add(homophilous(100)[0])
    Path("models").write_text("a file")
    for _ in range(2):
        ran = cli(*FLAGS, "--json")
        assert (ran.json["changes"]["kind"], "The model was not kept" in ran.err) == ("refit", True)


def test_the_model_lies_in_the_cache_folder_and_a_dry_run_keeps_none(db, monkeypatch, tmp_path):
    db.add(homophilous(100)[0])
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert cli(*FLAGS[:-2], "--dry-run", "--json").json["changes"]["kind"] == "refit"
    assert not Path("cache").exists()
    assert "Refit      because there is no model yet" in cli(*FLAGS[:-2]).out
    assert "Quick sync 0 new or changed nodes" in cli(*FLAGS[:-2]).out
    assert len(list(Path("cache/happygraph/models").glob("*/model.npz"))) == 1
    assert [run["kind"] for run in cli("status", "--json").json["runs"]] == ["quick", "refit"]


def test_what_has_no_model_is_refused_by_name():
    assert cli(*FLAGS, "--algorithm", "optimize").refused(2, "optimize", "--refit-every")
    assert cli("sync", "--label", "Paper", "--changed-at", "edited").refused(2, "--refit-every 7d")
    assert cli("sync", "--label", "Paper", "--refit-every", "weekly").refused(2, "--refit-every", "7d")


def test_a_refit_that_dies_while_it_writes_is_made_again(db):
    scene = topics(db, 300)
    scene.grow(100)
    with Proxy(db.connection.uri, at(RESULTS, lambda: process.kill(), 5)) as proxy:
        process = spawn(*FLAGS, "--uri", proxy.uri)
        assert finish(process).code == -9
    assert "has run or begun" in scene.sync().changes.refit_reason


def test_a_refit_warns_when_the_expected_accuracy_has_fallen_sharply(db):
    scene = topics(db, 700)
    assert scene.sync(refit_every="0.001s").warnings == ()
    db.run("MATCH (n:Paper) WHERE n.attribute IS NOT NULL AND n.id % 2 = 0 SET n.attribute = 'topic ' + n.id / 2 % 4")
    result = happygraph.sync(db.driver, Job(**QUICK | {"refit_every": "0.001s"}), force=True)
    assert any("expected accuracy has fallen" in warning for warning in result.warnings)


def test_whoever_is_on_call_gets_metrics_durations_and_named_log_lines(db):
    db.add(homophilous(100)[0])
    name = 'a "job"\\\n'
    lines = [json.loads(line) for line in cli(*FLAGS, "--job", name, "--log-format", "json").err.splitlines()]
    [run] = cli("status", "--json").json["runs"]
    assert {("refit", run["run"]), ("succeeded", run["run"])} <= {(line["event"], line["run"]) for line in lines}
    cli(*FLAGS, "--job", name)
    samples = dict(line.rsplit(" ", 1) for line in cli("status", "--prometheus").out.splitlines() if line[0] != "#")
    label = 'name="a \\"job\\"\\\\\ufffd"'
    assert samples[f'happygraph_nodes{{{label},kind="refit",state="predicted"}}'] == str(run["predicted"])
    assert float(samples[f'happygraph_expected_accuracy{{{label},kind="refit"}}']) == round(run["expected_accuracy"], 4)
    assert 0 < float(samples[f'happygraph_duration_seconds{{{label},kind="quick"}}']) < 600
    assert float(samples[f"happygraph_last_success_timestamp_seconds{{{label}}}"]) > 1.7e9
    assert samples[f"happygraph_last_run_failed{{{label}}}"] == "0"
    assert cli("status").out.splitlines()[2].split()[:4] == ["started", "seconds", "job", "kind"]


def test_suggest_finds_the_model_of_the_job(db):
    scene = keywords(db)
    title = scene.graph.nodes[399]["title"]
    assert cli("suggest", title).refused(2, "no model", "--model-folder")
    suggestions = cli("suggest", title, "--model-folder", "models", "--json").json["suggestions"]
    assert suggestions[0]["value"] in title
