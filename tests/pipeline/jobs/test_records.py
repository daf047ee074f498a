import json
import signal
from itertools import chain
from pathlib import Path

import pytest

from happygraph.connector.records import FORMAT_VERSION
from support.commands import cli, finish, spawn
from support.graphs import homophilous, network

PAPERS = "--label", "Paper"


@pytest.fixture
def pair(db):
    db.add(network([(0, 1)], {0: "A"}))
    return db


@pytest.mark.parametrize("mode", ["--no-in-place", "--in-place"])
def test_clear_restores_nodes_relationships_and_schema(db, mode):
    db.add(homophilous(200)[0])
    before = db.export()
    assert cli("sync", *PAPERS, mode).code == 0
    assert cli("clear", *PAPERS).refused(2, "200 nodes", "--yes")
    assert db.export() != before
    assert cli("clear", *PAPERS, "--yes").code == 0
    assert db.export() == before


def test_clear_leaves_people_s_edits_and_other_jobs(db):
    db.add(network([(0, 1), (0, 2), (0, 3)], {0: "A"}))
    cli("sync", *PAPERS, "--in-place")
    assert cli("sync", *PAPERS, "--prefix", "other", "--json").json["known"] == 1
    assert cli("sync", *PAPERS, "--prefix", "third", "--in-place").refused(2, "Another job has filled")
    db.run("MATCH (n {id: 1}) SET n.attribute = 'edited'")
    assert cli("query", "accept", "--prefix", "other", "--where", "false", "--yes").code == 0
    assert (
        cli("query", "accept", "--job", "Paper:attribute", "--where", "n.id = 2", "--min-confidence", 0, "--yes").code
        == 0
    )
    assert cli("clear", "--job", "Paper:atribute", "--yes").refused(2, "Did you mean 'Paper:attribute'")
    cli("clear", *PAPERS, "--yes")
    assert db.column("attribute") == {0: "A", 1: "edited", 2: "A"}
    assert (db.column("attribute_job"), len(db.column("other_job"))) == ({}, 4)
    assert [job["name"] for job in cli("status", "--json").json["jobs"]] == ["Paper:other"]


def test_a_person_who_agrees_with_a_prediction_is_believed(pair):
    cli("sync", *PAPERS)
    pair.run("MATCH (n {id: 1}) SET n.attribute = 'A'")
    assert cli("sync", *PAPERS, "--in-place", "--json").json["known"] == 2
    cli("clear", *PAPERS, "--yes")
    assert pair.column("attribute") == {0: "A", 1: "A"}


def test_a_fill_that_someone_removed_is_made_again(pair):
    cli("sync", *PAPERS, "--in-place")
    pair.run("MATCH (n {id: 1}) REMOVE n.attribute")
    cli("sync", *PAPERS, "--in-place")
    assert pair.column("attribute") == {0: "A", 1: "A"}


def test_result_properties_that_are_not_this_job_s_are_refused(pair):
    pair.run("MATCH (n {id: 1}) SET n.attribute_confidence = 'mine'")
    assert cli("sync", *PAPERS, "--force").refused(
        2, "attribute_confidence", "not happygraph's", "--prefix attribute_2"
    )
    assert cli("sync", *PAPERS, "--prefix", "p").code == 0
    assert cli("sync", *PAPERS, "--prefix", "p", "--job", "rival").refused(2, "another job, 'Paper:p'")
    assert cli("sync", *PAPERS, "--prefix", "q", "--job", "Paper:p").refused(2, "clear the job first")
    assert pair.column("attribute_confidence") == {1: "mine"}


@pytest.mark.parametrize("breakage", ["MATCH ()-[r]->() DELETE r", "MATCH (n:Paper) WHERE n.id > 50 REMOVE n:Paper"])
def test_a_broken_import_stops_the_run_until_it_is_forced(db, breakage):
    db.add(homophilous(400)[0])
    cli("sync", *PAPERS)
    db.run(breakage)
    before = db.nodes()
    assert cli("sync", *PAPERS).refused(5, "earlier predictions", "--force")
    assert "broken import" in cli("sync", *PAPERS, "--dry-run").err
    assert db.nodes() == before
    assert cli("sync", *PAPERS, "--force", "--json").json["changes"]["cleared"] > 200


def test_a_change_of_options_is_not_a_broken_import(db):
    db.add(homophilous(400)[0])
    cli("sync", *PAPERS)
    assert cli("sync", *PAPERS, "--algorithm", "greedy").code == 0
    assert db.column("attribute_confidence") == {}


def test_runs_are_recorded_pruned_and_never_pulled_as_data(pair):
    everything = "--node-query", "MATCH (node) RETURN node", "--job", "all", "--keep-runs", 2
    assert [cli("sync", *everything, "--json").json["nodes"] for _ in range(3)] == [2, 2, 2]
    assert cli("sync", *everything, "--relationship", "ABSENT").code == 2
    failed, succeeded = cli("status", "--json").json["runs"]
    assert (failed["outcome"], "ABSENT" in failed["error"]) == ("failed", True)
    assert succeeded.items() >= {"job": "all", "outcome": "succeeded", "format_version": 3, "predicted": 1}.items()
    assert succeeded["options"] == {"node_query": "MATCH (node) RETURN node"}
    assert succeeded["started"] <= succeeded["finished"]
    assert "succeeded" in cli("status").out
    assert pair.connection.password not in str(pair.export())


@pytest.mark.parametrize(
    "change",
    [
        "SET j.format_version = 99",
        "SET j.format_version = 99, j.options = ['no JSON'] REMOVE j.prefix",
        """SET j.options = '{"label": ["Paper"], "future": 1}'""",
    ],
)
def test_a_job_from_a_newer_release_is_left_alone_and_other_jobs_work(pair, change):
    cli("sync", *PAPERS)
    pair.run(f"MATCH (j:HappygraphJob) {change}")
    before = pair.export()
    for command in ["sync"], ["query", "accept", "--min-confidence", 0, "--yes"], ["clear", "--yes"]:
        assert cli(*command, *PAPERS, "--job", "Paper:attribute").refused(2, "newer happygraph")
    assert pair.export() == before
    assert cli("sync", *PAPERS, "--prefix", "other").code == 0
    assert len(cli("query", "predictions", "--prefix", "other", "--json").json["rows"]) == 1
    assert len(cli("status", "--json").json["jobs"]) == 2


def test_the_order_of_flags_does_not_switch_off_the_safety_stop(db):
    db.add(homophilous(400)[0])
    db.run("CREATE (:Book)-[:QUOTES]->(:Book)")
    flags = [("--label", "Paper"), ("--relationship", "CITES"), ("--relationship", "QUOTES"), ("--label", "Book")]
    cli("sync", *chain(*flags))
    db.run("MATCH (n:Paper)-[r]->() WHERE n.id > 5 DELETE r")
    assert cli("sync", *chain(*reversed(flags)), "--label", "Book", "--prefix", "attribute").code == 5


def test_max_age_fails_when_the_last_success_is_too_old(pair):
    assert cli("status", "--max-age", "1h").refused(6, "No job has run")
    cli("sync", *PAPERS)
    assert cli("status", "--max-age", "1h").code == 0
    pair.run("MATCH (j:HappygraphJob) SET j.last_success = j.last_success - duration('PT2H')")
    assert cli("status", *PAPERS, "--max-age", "1h").refused(6, "last succeeded")


def test_a_schedule_survives_a_failed_run_and_stops_on_sigterm(db):
    Path("happygraph.toml").write_text('[jobs.nightly]\nlabel = "Paper"\nschedule = "1s"')
    process = spawn("sync", "--log-format", "json")
    lines = map(json.loads, process.stderr)
    assert "no label 'Paper'" in next(line for line in lines if line["level"] == "error")["message"]
    db.add(network([(0, 1)], {0: "A"}))
    assert next(line for line in lines if line.get("predicted"))["changes"]["job"] == "nightly"
    process.send_signal(signal.SIGTERM)
    assert finish(process).code == 0
    assert not cli("status", "--json").json["jobs"][0]["running"]


def test_a_job_file_does_not_turn_clear_on_the_wrong_job(pair):
    Path("happygraph.toml").write_text('[jobs.only]\nlabel = "Paper"')
    cli("sync")
    assert cli("clear", "--label", "Person", "--yes").refused(2, "no job 'Person:attribute'")
    assert cli("clear", "--property", "other", "--yes").refused(2, "'only' does not have that")
    assert cli("query", "accept", "--property", "other", "--yes").refused(2, "No job has that")
    assert pair.column("attribute_predicted") == {1: "A"}


def test_a_curator_s_own_confirmation_is_neither_overwritten_nor_cleared(pair):
    cli("sync", *PAPERS)
    pair.run("MATCH (n {id: 1}) SET n.attribute_confirmed = true")
    assert cli("sync", *PAPERS).refused(2, "attribute_confirmed", "not happygraph's")
    cli("clear", *PAPERS, "--yes")
    assert pair.nodes()[1] == {"id": 1, "attribute_confirmed": True}


def test_a_job_begun_with_flags_can_be_explained_and_cleared_beside_a_job_file(pair):
    cli("sync", *PAPERS)
    assert cli("explain", 1, "--json").json["candidates"][0]["value"] == "A"
    Path("happygraph.toml").write_text('[jobs.new]\nlabel = "Paper"')
    assert cli("status", "--max-age", "1h").code == 0
    assert cli("clear", "--job", "Paper:attribute", "--yes").code == 0
    assert cli("sync", "--json").json["changes"]["job"] == "new"


@pytest.mark.parametrize(("breakage", "code"), [("RETURN 1", 0), ("MATCH ()-[r]->() DELETE r", 5)])
def test_after_an_upgrade_changed_predictions_pass_but_vanished_ones_still_stop_the_run(db, breakage, code):
    db.add(homophilous(400)[0])
    cli("sync", *PAPERS)
    db.run("MATCH (n:Paper) WHERE n.attribute_predicted IS NOT NULL SET n.attribute_predicted = 'worse'")
    assert cli("sync", *PAPERS).code == 5
    db.run("MATCH (j:HappygraphJob) SET j.format_version = 1 REMOVE j.predictor")
    db.run("MATCH (n:Paper) REMOVE n.attribute_predicted_at")
    db.run(breakage)
    assert cli("sync", *PAPERS).code == code
    assert db.run("MATCH (j:HappygraphJob) RETURN j.format_version") == [[FORMAT_VERSION]]


def test_what_another_job_filled_in_is_no_evidence(db):
    db.add(network([(0, 1), (2, 3)], {0: "A", 2: "B"}))
    db.run("MATCH (n {id: 0}) SET n.team = 'red' CREATE (:Paper {id: 4, team: 'red'})")
    db.run("MATCH (n {id: 0}) REMOVE n.attribute WITH n MATCH (m {id: 1}) SET m.attribute = 'A'")
    assert cli("sync", *PAPERS, "--property", "team", "--in-place").code == 0
    assert db.column("team")[1] == "red"
    assert cli("sync", *PAPERS, "--features", "team").code == 0
    assert db.column("attribute_predicted").keys() == {0, 3}


def test_a_filter_that_reads_what_is_filled_in_place_gets_a_warning(pair):
    assert (
        "attribute_filled IS NOT NULL"
        in cli("sync", *PAPERS, "--in-place", "--where", "n.attribute IS NULL OR n.id = 0").err
    )


def test_a_sync_of_another_label_never_takes_over_a_job(pair):
    pair.run("CREATE (:Book {id: 7, attribute: 'B'})-[:CITES]->(:Book {id: 8})")
    Path("happygraph.toml").write_text('[jobs.papers]\nlabel = "Paper"\nin-place = true')
    cli("sync")
    assert cli("sync", "--label", "Book", "--json").json["changes"]["job"] == "Book:attribute"
    assert (set(pair.column("attribute_predicted")), set(pair.column("attribute"))) == ({1, 8}, {0, 1, 7})
    assert cli("sync", "--job", "papers", "--label", "Book").refused(2, "works on Paper", "--job")


@pytest.mark.parametrize("flags", [("--where", "n.id < 20"), ("--min-confidence", 1)])
def test_changed_options_never_switch_off_the_stop_for_results_that_would_go(db, flags):
    db.add(homophilous(400)[0])
    cli("sync", *PAPERS)
    assert cli("sync", *PAPERS, *flags).refused(5, "With its new options", "--force")
    assert cli("sync", *PAPERS, *flags, "--force").code == 0
