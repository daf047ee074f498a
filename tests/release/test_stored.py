"""What a release stored opens whole: its results, its records and its job file."""

import json
import shutil

import pytest

from support import releases
from support.commands import cli

RECORDED = [folder / f"{name}.json" for folder in releases.recordings() for name in releases.STORED_JOBS]
DECIDED = [path for folder in releases.recordings() for path in folder.glob("decided.json")]
WITHOUT_TIMES = [path for path in RECORDED if path.parent.name in ("1.0.0", "1.1.0")]


def name_of(path):
    return f"{path.parent.name} {path.stem}"


class Stored:
    def __init__(self, path):
        self.dumped = json.loads(path.read_text())
        self.arguments = self.dumped["arguments"]
        [self.job] = self.labelled("HappygraphJob")
        [self.run] = self.labelled("HappygraphRun")

    def labelled(self, wanted):
        return [properties for label, properties in self.dumped["nodes"] if label == wanted]

    def results(self, name):
        name = f"{self.job['prefix']}_{name}"
        return {paper["id"]: paper[name] for paper in self.labelled("Paper") if name in paper}


@pytest.fixture(params=RECORDED, ids=name_of)
def stored(request, db):
    found = Stored(request.param)
    releases.restore(db, found.dumped)
    if "--job" in found.arguments:
        shutil.copy(request.param.with_name("happygraph.toml"), ".")
    return found


def test_its_records_and_results_are_read(stored):
    status = cli("status", "--json").json
    assert [job["name"] for job in status["jobs"]] == [stored.job["name"]]
    assert status["runs"][0].keys() == stored.run.keys()
    assert status["runs"][0]["summary"] == json.loads(stored.run["summary"])
    rows = cli("query", "predictions", "--limit", 100, "--json").json["rows"]
    assert {row["node"]: row["predicted"] for row in rows} == stored.results("predicted") != {}


def test_the_next_sync_carries_on_the_same_job(stored):
    summary = cli("sync", *stored.arguments, "--json").json
    assert (summary["changes"]["job"], summary["changes"]["skipped"]) == (stored.job["name"], 0)
    assert (summary["known"], summary["predicted"]) == (stored.run["known"], stored.run["predicted"])
    assert cli("sync", *stored.arguments, "--json").json["changes"]["written"] == 0
    assert len(cli("status", "--json").json["runs"]) == 3


def test_a_decision_or_a_sync_moves_it_to_the_present_format(stored, db):
    node, predicted = next(iter(stored.results("predicted").items()))
    best = predicted[0] if isinstance(predicted, list) else predicted
    assert cli("reject", node, best, "--job", stored.job["name"]).code == 0
    assert db.run("MATCH (j:HappygraphJob) RETURN j.format_version") == [[3]]
    assert cli("sync", *stored.arguments).code == 0
    now = db.column(f"{stored.job['prefix']}_predicted")
    assert now.get(node) != predicted
    assert db.column(f"{stored.job['prefix']}_predicted_at").keys() == now.keys()


@pytest.mark.parametrize("stored", WITHOUT_TIMES, indirect=True, ids=name_of)
def test_a_time_of_the_user_s_own_is_neither_overwritten_nor_cleared(stored, db):
    name = f"{stored.job['prefix']}_predicted_at"
    db.run(f"MATCH (n:Paper) SET n.{name} = datetime()")
    before = db.column(name)
    for _ in range(2):
        assert cli("sync", *stored.arguments).refused(2, name, "Rename")
    assert cli("clear", "--job", stored.job["name"], "--yes").code == 0
    assert db.column(name) == before


def test_clear_removes_all_of_it(stored, db):
    assert cli("clear", "--job", stored.job["name"], "--yes").code == 0
    assert db.nodes() == {node: {"id": node, **data} for node, data in releases.papers()[1].items()}
    assert db.run("MATCH (n) WHERE NOT n:Paper RETURN n") == []


@pytest.mark.parametrize("release", releases.recordings(), ids=lambda folder: folder.name)
def test_every_key_of_its_job_file_takes_effect(release, db):
    releases.add_papers(db)
    assert cli("sync", "--config", release / "happygraph.toml", "--job", "nightly", "--force").code == 0
    assert cli("status", "--json").json["runs"][0]["options"] == {
        "label": ["Paper"],
        "relationship": ["CITES"],
        "where": "n.id >= 0",
        "prefix": "topic",
        "text": ["title"],
        "min_confidence": 0.3,
        "exact_values": True,
        "seed": 7,
    }


@pytest.mark.parametrize("path", DECIDED, ids=lambda path: path.parent.name)
def test_its_decisions_hold_in_the_next_sync_and_outlast_clear(path, db, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    dumped = json.loads(path.read_text())
    releases.restore(db, dumped)
    decisions = db.column("keywords_accepted"), db.column("keywords_rejected")
    [(accepting, [accepted])], [(rejecting, [rejected])] = (each.items() for each in decisions)
    assert cli("sync", *dumped["arguments"], "--json").json["changes"]["kind"] == "refit"
    predicted = db.column("keywords_predicted")
    assert (predicted[accepting][0], rejected in predicted[rejecting]) == (accepted, False)
    assert [run["kind"] for run in cli("status", "--json").json["runs"]] == ["refit", "quick", "refit"]
    assert cli("clear", "--job", "Paper:keywords", "--yes").code == 0
    assert (db.column("keywords_accepted"), db.column("keywords_rejected")) == decisions
