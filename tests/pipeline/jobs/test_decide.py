import random
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

import happygraph
from happygraph.core.decisions import Change
from happygraph.pipeline.jobs.decide import decisions_of_job
from happygraph.pipeline.jobs.lookup import open_database
from happygraph.pipeline.sync import writing
from support.commands import cli, finish, spawn
from support.graphs import homophilous, known_of, network, papers_of_one_field, write_tables

JOB = happygraph.Job(label="Paper")
LISTS = happygraph.Job(label="Paper", text="title", new_values=True, balanced=True)


def synced(db, graph=None, job=JOB):
    db.add(graph or homophilous(200)[0])
    return happygraph.sync(db.driver, job).predictions


def test_accept_and_reject_change_only_their_lists_and_the_next_sync_follows(db):
    predictions = synced(db, papers_of_one_field(200)[0], LISTS)
    best, second, *_ = predictions[0]
    before = db.nodes()
    assert "Rejected   " + best in cli("reject", 0, best).out
    assert cli("accept", 0, "It's `mine`", second.upper(), "--json").json == {
        "node": "0",
        "accepted": ["It's `mine`", second.upper()],
        "rejected": [best],
    }
    assert "all that is not accepted" in cli("reject", 2, "--label", "Paper").out
    before[0] |= {"attribute_accepted": ["It's `mine`", second.upper()], "attribute_rejected": [best]}
    before[2] |= {"attribute_rejected": ["*"]}
    assert db.nodes() == before

    result = happygraph.sync(db.driver, LISTS)
    node = db.nodes()[0]
    assert (node["attribute_predicted"][:2], node["attribute_confidence"][:2]) == (node["attribute_accepted"], [1, 1])
    assert (best in node["attribute_predicted"], "attribute" in node, db.nodes()[2].keys()) == (
        False,
        False,
        {"id", "title", "attribute_rejected"},
    )
    assert (result.counts["left_unfilled"], "notices" in result.counts) == (1, False)
    assert happygraph.sync(db.driver, LISTS).changes.written == 0
    happygraph.accept(db.driver, "Paper:attribute", 0, second.title())
    happygraph.reject(db.driver, LISTS, 2, undo=True)
    assert happygraph.sync(db.driver, LISTS).predictions[2]
    assert db.column("attribute_predicted")[0][1] == second.title()


def test_wrong_decisions_are_refused_with_the_way_out(db):
    synced(db, network([(1, 2), (2, 3)], {1: "A"}))
    db.run("MATCH (n {id: 3}) SET n.attribute_accepted = datetime(), n.doi = '10.5555/ABC'")
    before = db.nodes()
    assert cli("accept", 99, "A").refused(2, "None of the job's nodes", "'99'")
    assert cli("accept", 2, " ").refused(2, "Name the value")
    assert cli("reject", 2, "A", "--undo").refused(2, "no such decision")
    assert cli("reject", "https://doi.org/10.5555/abc", "A").refused(2, "'3'", "not a list")
    with pytest.raises(happygraph.InputError, match="empty"):
        happygraph.reject(db.driver, JOB, 2, [])
    assert "attribute_accepted is not a list on 1 nodes" in happygraph.sync(db.driver, JOB).warnings[0]
    happygraph.clear(db.driver, JOB, decisions=True)
    assert db.column("attribute_accepted") == {3: before[3]["attribute_accepted"]}


@pytest.mark.parametrize("values", [(1, 2), (True, False), (0.5, 2.0)])
def test_decisions_set_in_cypher_or_typed_keep_the_type_of_the_values(db, values):
    one, other = values
    synced(db, network([(1, 3), (1, 4), (1, 5), (2, 6)], {1: one, 2: other}))
    db.run("MATCH (n {id: 3}) SET n.attribute_rejected = [$one]", one=one)
    assert cli("accept", 4, other).code == 0
    happygraph.sync(db.driver, JOB)
    predicted = db.column("attribute_predicted")
    assert repr([predicted[3], predicted[4], db.column("attribute_accepted")[4]]) == repr([other, other, [other]])


def test_a_prediction_has_the_time_at_which_it_last_changed(db):
    predictions = synced(db)
    node = next(iter(predictions))
    times = db.times()
    assert times.keys() == predictions.keys()
    happygraph.reject(db.driver, JOB, node, predictions[node])
    result = happygraph.sync(db.driver, JOB)
    moved = {each for each, at in db.times().items() if at > times[each]}
    assert moved == {each for each in predictions if predictions[each] != result.predictions[each]}
    assert result.changes.written > len(moved) > 0


def test_a_decision_made_during_a_run_is_neither_lost_nor_overruled_and_fails_no_run(db, monkeypatch):
    synced(db, network([(1, 3), (2, 3), (3, 4)], {1: "A", 2: "B"}))
    happygraph.accept(db.driver, JOB, 4, "C")
    write = writing.write_results

    def decide_first(*arguments):
        for node in 1, 2, 3, 4:
            happygraph.reject(db.driver, JOB, node, "C")
        return write(*arguments)

    monkeypatch.setattr(writing, "write_results", decide_first)
    changes = happygraph.sync(db.driver, JOB).changes
    assert (changes.written, changes.skipped > 0, db.column("attribute_rejected")[4]) == (0, True, ["C"])
    assert "C" not in db.column("attribute_predicted").values()


def test_none_of_1000_decisions_is_lost_while_syncs_run_and_are_killed(db):
    graph, _ = homophilous(1_500)
    blanks = list(synced(db, graph))[:150]
    dice = random.Random(0)
    wanted = [(dice.choice(blanks), f"value {number}", dice.choice(["accept", "reject"])) for number in range(1_000)]
    waiting = list(wanted)

    store = decisions_of_job(open_database(db.driver, JOB, db.connection.database), JOB)
    targets = {int(target.name): target for target in store.with_keys(blanks)}

    def decide(node, value, decision):
        assert store.save({targets[node]: [Change(value, decision)]})
        time.sleep(0.02)

    with ThreadPoolExecutor(3) as pool:
        for round_number in range(8):
            times = db.times()
            process = spawn("sync", "--label", "Paper", "--seed", round_number + 1, "--force")
            while len(happygraph.status(db.driver, limit=20).runs) < round_number + 2:
                time.sleep(0.02)
            deciding = [pool.submit(decide, *waiting.pop()) for _ in range(125)]
            while round_number % 2 and process.poll() is None and db.times() == times:  # Until it has begun to write.
                pass
            process.kill()
            finish(process)
            [each.result() for each in deciding]
    happygraph.sync(db.driver, JOB, force=True)
    stored = {
        (node, value, decision)
        for decision in ("accept", "reject")
        for node, values in db.column(f"attribute_{decision}ed").items()
        for value in values
    }
    assert stored == set(wanted)
    predicted = db.column("attribute_predicted")
    assert all(predicted[node] == values[-1] for node, values in db.column("attribute_accepted").items())
    assert [run["outcome"] for run in happygraph.status(db.driver).runs].count("abandoned") >= 4


def test_rejecting_most_predictions_is_no_reason_for_a_safety_stop(db):
    synced(db, homophilous(400)[0])
    db.run("MATCH (n) WHERE n.attribute_predicted IS NOT NULL SET n.attribute_rejected = [n.attribute_predicted]")
    assert happygraph.sync(db.driver, JOB).changes.written > 250


def test_clear_keeps_decisions_unless_told_otherwise(db):
    graph, _ = homophilous(100)
    node = next(iter(synced(db, graph)))
    happygraph.accept(db.driver, JOB, node, "mine")
    assert cli("clear", "--label", "Paper", "--yes", "--json").json["decisions"] == 0
    assert db.nodes()[node] == {"id": node, "attribute_accepted": ["mine"]}
    assert cli("clear", "--label", "Paper", "--decisions").refused(2, "your decisions on 1 nodes")
    assert cli("clear", "--label", "Paper", "--decisions", "--yes", "--json").json["decisions"] == 1
    assert db.nodes() == {each: {"id": each, **data} for each, data in graph.nodes(data=True)}


def test_load_adds_decisions_under_the_job_s_prefix_and_keeps_those_that_differ(db):
    files = write_tables(network([(1, 2), (2, 3)], {1: "A"}))
    job = replace(happygraph.load(db.driver, files[0], nodes=files[2]).job, prefix="topic")
    happygraph.sync(db.driver, job)
    happygraph.accept(db.driver, job, 2, "B")
    Path("d.csv").write_text("id,value,decision\n2,b,reject\n2,C,reject\n3,D,accept\n")
    assert cli("load", *files, "--decisions", "d.csv", "--json").json["kept"] == 1
    assert (db.column("topic_accepted"), db.column("topic_rejected")) == ({"2": ["B"], "3": ["D"]}, {"2": ["C"]})
    assert cli("load", *files, "--decisions", "d.csv", "--force", "--json").json["kept"] == 0
    assert (db.column("topic_accepted"), db.column("topic_rejected")) == ({"3": ["D"]}, {"2": ["b", "C"]})


def test_query_accept_shows_what_it_would_take_leaves_out_the_rejected_and_says_why_nothing(db):
    graph, _ = homophilous(200)
    predictions = synced(db, graph)
    node = max(db.column("attribute_confidence").items(), key=lambda pair: pair[1])[0]
    asked = cli("query", "accept", "--min-confidence", 0)
    assert asked.refused(2, "--yes")
    assert all(text in asked.err for text in (f"{len(predictions)} nodes would get", f"  {node}: {predictions[node]}"))
    nothing = cli("query", "accept", "--min-confidence", 1, "--json", "--yes")
    assert (nothing.json["rows"], "the surest has 0." in nothing.err) == ([{"accepted": 0}], True)
    assert db.column("attribute") == known_of(graph)
    happygraph.reject(db.driver, JOB, node, predictions.pop(node).upper())
    assert cli("query", "accept", "--min-confidence", 0, "--yes").code == 0
    assert (db.column("attribute"), list(db.times())) == (known_of(graph) | predictions, [node])


def test_a_list_with_an_accepted_value_keeps_its_near_ties(db):
    links = [(one, other) for start in (0, 6) for one in range(start, start + 6) for other in range(start, one)]
    db.add(network(links, {node: list("abe" if node < 6 else "cd") for node in (3, 4, 5, 9, 10, 11)}))
    db.run("MATCH (n {id: 1}) SET n.attribute_accepted = ['z']")
    assert cli("sync", "--label", "Paper").code == 0
    _, first, second, *others = db.column("attribute_predicted")[1]
    db.run("MATCH (n {id: 1}) SET n.attribute_predicted = $swapped", swapped=["z", second, first, *others])
    assert cli("sync", "--label", "Paper", "--json").json["changes"]["written"] == 0
