import random
from pathlib import Path

import numpy as np
import pytest

import happygraph
from happygraph import Job
from support.commands import cli, finish, spawn
from support.graphs import homophilous, known_of, network, share_right
from support.growing import FLAGS, QUICK, Growing, keywords, topics
from support.proxy import Proxy, at


def check_happiness(db, graph):
    """Work out each node's share of agreeing neighbours from what is stored."""
    nodes = db.nodes()
    held = {node: each.get("attribute", each.get("attribute_predicted")) for node, each in nodes.items()}
    held = {node: set(np.atleast_1d(value).tolist()) for node, value in held.items() if value is not None}
    for node, own in held.items():
        agrees = [bool(own & held[other]) for other in graph[node] if other in held and other != node]
        assert nodes[node]["attribute_happiness"] == pytest.approx(np.mean(agrees) if agrees else 1, abs=0.0051), node
        assert nodes[node]["attribute_happy"] == all(agrees)


def test_new_nodes_are_filled_from_their_neighbours_and_nothing_else_is_predicted_again(db):
    scene = topics(db)
    before = db.column("attribute_predicted"), db.column("attribute_confidence")
    new = scene.grow(100)
    result = scene.sync()
    assert (result.changes.kind, result.nodes, result.predictions.keys()) == (
        "quick",
        100,
        new - known_of(scene.graph).keys(),
    )
    assert db.column("attribute_predicted") == before[0] | result.predictions
    assert db.column("attribute_confidence") == before[1] | result.confidence
    check_happiness(db, scene.graph)
    whole = scene.whole(dry_run=True).predictions
    right = share_right(result.predictions, scene.truth)
    assert right >= share_right({node: whole[node] for node in result.predictions}, scene.truth) - 0.05
    assert result.accuracy.expected == pytest.approx(right, abs=0.1)
    again = scene.sync()
    assert (again.changes.kind, again.nodes, again.changes.written, again.predictions) == ("quick", 0, 0, {})


def test_new_papers_get_the_keywords_that_a_whole_sync_gives_them(db):
    scene = keywords(db)
    scene.grow(60)
    result = scene.sync()
    whole = scene.whole(dry_run=True)
    assert (result.changes.kind, result.known, result.predicted) == ("quick", 30, 30)
    quick_right, whole_right = (
        np.mean([value in scene.truth[node] for node in result.predictions for value in each.predictions[node]])
        for each in (result, whole)
    )
    assert quick_right >= whole_right - 0.05
    for node, named in result.confirmations.items():
        assert named == [value for value in result.predictions[node] if value in scene.graph.nodes[node]["title"]]
    check_happiness(db, scene.graph)
    with pytest.raises(happygraph.InputError, match="quick sync reads only"):
        result.runners_up()


def test_a_chain_of_new_nodes_is_filled_in_one_run(db):
    scene = topics(db)
    known = next(iter(known_of(scene.graph)))
    db.run(
        "MATCH (k {id: $known}) CREATE (k)<-[:C]-(:Paper {id: 900})<-[:C]-(:Paper {id: 901})<-[:C]-(:Paper {id: 902})",
        known=known,
    )
    assert scene.sync().predictions.keys() == {900, 901, 902}


@pytest.mark.parametrize("in_place", [False, True])
def test_a_node_that_got_a_value_loses_its_prediction_and_one_that_lost_it_gains_one(db, in_place):
    scene = topics(db, in_place=in_place)
    blank, known = next(iter(db.column("attribute_predicted"))), next(iter(known_of(scene.graph)))
    db.run(
        "MATCH (a {id: $blank}), (b {id: $known}) SET a.attribute = 'never seen' REMOVE b.attribute",
        blank=blank,
        known=known,
    )
    result = scene.sync()
    assert (result.changes.kind, result.nodes, list(result.predictions)) == ("quick", 2, [known])
    assert (blank in db.column("attribute_predicted"), db.column("attribute")[blank]) == (False, "never seen")
    assert db.column("attribute").get(known) == (result.predictions[known] if in_place else None)
    check_happiness(db, scene.graph)
    assert scene.sync().nodes == 0


def test_blanks_that_only_look_like_values_and_nodes_left_unfilled_are_not_taken_again(db):
    graph, _ = homophilous(300)
    for node, cell in zip(sorted(set(graph) - set(known_of(graph))), ["", " ", "NA", float("nan"), []], strict=False):
        graph.nodes[node]["attribute"] = cell
    graph.add_nodes_from([(300, {}), (301, {"attribute": "na"})])
    scene = Growing(db, graph, 302, missing="NA", min_confidence=0.6)
    assert scene.sync().withheld > 0
    assert scene.sync().nodes == 0
    db.run("MATCH (n {id: 300}) SET n.attribute = 'topic 1'")
    assert (scene.sync().known, db.column("attribute_happiness")[300]) == (1, 1)


def test_decisions_are_applied_and_so_is_their_withdrawal(db):
    scene = keywords(db)
    job = "Paper:attribute"
    before = db.column("attribute_predicted")[0]
    happygraph.reject(db.driver, job, 0, before[0].upper().replace(" ", "-"))
    happygraph.accept(db.driver, job, 2, "A keyword of my own")
    happygraph.reject(db.driver, job, 4)
    result = scene.sync()
    assert (result.changes.kind, result.nodes, result.predictions.keys()) == ("quick", 3, {0, 2})
    assert before[0] not in db.column("attribute_predicted")[0]
    assert (db.column("attribute_predicted")[2][0], db.column("attribute_confidence")[2][0]) == (
        "A keyword of my own",
        1,
    )
    assert "A keyword of my own" not in db.column("attribute_confirmed")[2]
    assert 4 not in db.column("attribute_job")
    assert scene.sync().nodes == 0
    db.run("MATCH (n:Paper) REMOVE n.attribute_accepted, n.attribute_rejected")
    assert scene.sync().predictions.keys() == {0, 2, 4}
    assert set(db.column("attribute_predicted")[0]) == set(before)


def test_a_rejected_phrase_that_the_model_has_never_met_stays_away(db):
    scene = keywords(db, balanced=False)
    db.run("CREATE (:Paper {id: 900, title: 'Snowy owls'})")
    assert "snowy owls" in map(str.lower, scene.sync().predictions[900])
    db.run("MATCH (n {id: 900}) SET n.attribute_rejected = ['snowy-owl']")
    assert "snowy owls" not in map(str.lower, scene.sync().predictions[900])


def test_a_rejected_number_stays_away(db):
    db.add(network([(node, node + 1) for node in range(30)], {0: 7, 2: 7, 30: 8}))
    job = Job(**QUICK)
    assert happygraph.sync(db.driver, job).predictions[1] == 7
    happygraph.reject(db.driver, job, 1, 7)
    assert happygraph.sync(db.driver, job).predictions == {1: 8}


STAMPS = ["datetime()", "localdatetime()", "date()", "timestamp()", "timestamp() / 1000.0", "toString(datetime())"]


def test_changed_at_takes_the_nodes_with_a_later_timestamp_of_any_kind(db):
    scene = keywords(db)
    old = [
        "datetime('2020')",
        "localdatetime('2020')",
        "date('2020')",
        "1600000000000",
        "1600000000",
        "'2020-01-01 10:00'",
    ]
    for node, stamp in enumerate([*STAMPS, *old]):
        db.run(
            f"MATCH (n {{id: $node}}) SET n.title = $title, n.edited = {stamp}",
            node=2 * node,
            title=scene.graph.nodes[1]["title"],
        )
    result = scene.sync(changed_at="edited")
    assert (result.changes.kind, result.predictions.keys()) == ("quick", {0, 2, 4, 6, 8, 10})
    assert all(result.confirmations.values())
    db.run("MATCH (n {id: 0}) SET n.edited = 'last Tuesday'")
    with pytest.raises(happygraph.InputError, match="'last Tuesday', which is no timestamp"):
        scene.sync(changed_at="edited")
    with pytest.raises(happygraph.InputError, match="Did you mean 'edited'"):
        scene.sync(changed_at="editd")


def test_what_a_load_changes_is_taken_once(db):
    def load(links, values, *flags):
        Path("edges.csv").write_text("source,target\n" + "".join(f"n{a},n{b}\n" for a, b in links))
        Path("nodes.csv").write_text("id,attribute\n" + "".join(f"n{node},{value}\n" for node, value in values.items()))
        assert cli("load", "edges.csv", "--nodes", "nodes.csv", "--label", "Paper", *flags).code == 0

    path = [(node, node + 1) for node in range(30)]
    values = {0: "A", 30: "B", 40: "", 41: "A"}
    load(path, values)
    assert cli(*FLAGS).code == 0
    load(path, values)
    assert db.run("MATCH (c:HappygraphChange) RETURN c") == []
    load([*path, (30, 40)], values | {41: "B"}, "--force")
    assert cli(*FLAGS, "--dry-run", "--json").json["nodes"] == cli(*FLAGS, "--json").json["nodes"] == 3
    assert db.column("attribute_predicted")["n40"] == "B"
    assert (cli(*FLAGS, "--json").json["nodes"], db.run("MATCH (c:HappygraphChange) RETURN c")) == (0, [])
    load([*path, (40, 0)], values)
    assert cli("clear", "--label", "Paper", "--model-folder", "models", "--yes").code == 0
    assert (db.run("MATCH (n) WHERE NOT n:Paper RETURN n"), list(Path("models").iterdir())) == ([], [])


def test_a_weight_that_a_load_changes_is_taken(db):
    Path("nodes.csv").write_text("id,attribute\na,A\nb,B\nblank,\n" + "".join(f"n{node},A\n" for node in range(9)))
    for weight, nearer in (1, "A"), (90, "B"):
        Path("edges.csv").write_text(f"source,target,weight\nblank,a,9\nblank,b,{weight}\n")
        cli("load", "edges.csv", "--nodes", "nodes.csv", "--label", "Paper", "--weight", "weight", "--force")
        changes = cli(*FLAGS, "--weight", "weight", "--json").json["changes"]
        assert db.column("attribute_predicted") == {"blank": nearer}
    assert changes["kind"] == "quick"


def test_a_fill_in_place_has_the_form_of_the_known_values(db):
    scene = keywords(db, separator=";", in_place=True)
    db.run("CREATE (:Paper {id: -1, title: $title})", title=scene.graph.nodes[0]["title"])
    assert scene.sync().predictions[-1] == db.column("attribute")[-1]


@pytest.mark.parametrize("blank", ["", [], "NA", float("nan")])
def test_a_value_that_is_overwritten_with_a_blank_is_predicted(db, blank):
    scene = topics(db, missing="NA")
    node = min(known_of(scene.graph))
    db.run("MATCH (n {id: $node}) SET n.attribute = $blank", node=node, blank=blank)
    assert scene.sync().predictions.keys() == {node}


def test_a_node_whose_write_was_skipped_is_taken_again(db):
    db.run("CREATE (:Note {updated: 0})")
    scene = topics(db, changed_at="updated")
    node = min(db.column("attribute_predicted"))
    db.run("MATCH (n {id: $node}) SET n.updated = datetime(), n.attribute_confidence = 0.0", node=node)
    scene.grow(20)
    blanking = at(b"$predicted[i]", lambda: db.run("MATCH (n {id: $node}) SET n.attribute = ''", node=node))
    with Proxy(db.connection.uri, blanking) as proxy:
        assert cli(*FLAGS, "--changed-at", "updated", "--uri", proxy.uri, "--json").json["changes"]["skipped"] == 1
    assert scene.sync().predictions.keys() == {node}


def test_nodes_that_are_taken_again_and_again_count_once_and_the_refit_keeps_its_record(db):
    db.run("CREATE (:Note {updated: 0})")
    scene = topics(db, changed_at="updated", keep_runs=2)
    db.run("MATCH (n:Paper) WHERE n.id < 50 SET n.updated = date()")
    assert [scene.sync().changes.kind for _ in range(4)] == ["quick"] * 4
    assert [run["kind"] for run in happygraph.status(db.driver).runs] == ["quick", "quick", "refit"]


WAYS = {
    "via": ({"via": "BY"}, "MATCH (a)-[r:CITES]->(b) CREATE (a)-[:BY]->(:Author)<-[:BY]-(b) DELETE r"),
    "link query": ({"link_query": "MATCH (source)-[:CITES]->(target) RETURN source, target"}, "RETURN 1"),
    "node query": ({"label": (), "node_query": "MATCH (node:Paper) RETURN node"}, "RETURN 1"),
    "weights": ({"weight": "weight"}, "MATCH ()-[r:CITES]->() SET r.weight = 40"),
    "no key": ({}, None),
    "features": (
        {"features": ["venue", "place"]},
        "MATCH (n:Paper) SET n.venue = 'v' + n.id % 5, n.place = [n.id % 3, 1, 2, 3, n.id % 7]",
    ),
    "text": ({"text": "title"}, "MATCH (n:Paper) SET n.title = 'On moss ' + n.id % 9"),
    "linked values": (
        {"values_from": "HAS:Topic.name"},
        """MATCH (n:Paper) WHERE n.attribute IS NOT NULL
           MERGE (t:Topic {name: n.attribute}) CREATE (n)-[:HAS]->(t) REMOVE n.attribute""",
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_it_works_however_the_subgraph_is_chosen(db, way):
    options, preparation = WAYS[way]
    graph, truth = homophilous(360, known_share=0.4)
    scene = Growing(db, graph, 300, **options)
    if preparation is None:
        db.run(f"DROP CONSTRAINT `{db.run('SHOW CONSTRAINTS YIELD name')[0][0]}`")
    db.run(preparation or "RETURN 1")
    scene.sync()
    new = scene.grow(60)
    db.run(preparation or "RETURN 1")
    assert scene.sync().changes.kind == "quick"
    predicted = {node: np.atleast_1d(own)[0] for node, own in db.column("attribute_predicted").items() if node in new}
    assert (predicted.keys(), share_right(predicted, truth) > 0.7) == (new - known_of(graph).keys(), True)
    if way != "linked values":
        check_happiness(db, graph)
    assert scene.sync().nodes == 0


@pytest.mark.parametrize("kind", ["topics", "keywords"])
def test_after_thirty_quick_syncs_and_a_refit_all_is_as_one_whole_sync_leaves_it(db, kind):
    scene = topics(db, 600) if kind == "topics" else keywords(db)
    dice = random.Random(0)
    for _ in range(30):
        scene.grow(2 if kind == "topics" else 1)
        node = dice.choice(sorted(db.column("attribute_predicted")))
        db.run("MATCH (n {id: $node}) SET n.attribute = $value", node=node, value=scene.truth[node])
        assert scene.sync().changes.kind == "quick"
    check_happiness(db, scene.graph)
    assert scene.sync(refit_every="0.001s").changes.kind == "refit"
    refitted = db.nodes()
    assert scene.whole().changes.written == 0
    happygraph.clear(db.driver, "Paper:attribute")
    scene.whole()
    fresh = db.nodes()
    same = [
        node for node in fresh if refitted[node].get("attribute_predicted") == fresh[node].get("attribute_predicted")
    ]
    assert all(refitted[node].keys() == fresh[node].keys() for node in fresh)
    for node in fresh.keys() - same:  # Near ties.
        kept, best = (np.atleast_1d(each[node]["attribute_confidence"])[0] for each in (refitted, fresh))
        assert kept == pytest.approx(best, abs=0.03)
    assert len(same) > 0.9 * len(fresh)


def test_a_broken_import_stops_a_quick_sync_too(db):
    scene = Growing(db, homophilous(900, known_share=0.8)[0], 900)
    scene.sync()
    db.run("MATCH (n:Paper) WHERE n.attribute IS NULL SET n.attribute = '#REF!'")
    before = db.nodes()
    with pytest.raises(happygraph.SafetyStopError):
        scene.sync()
    assert db.nodes() == before
    assert happygraph.sync(db.driver, Job(**QUICK), force=True).changes.kind == "quick"


def test_a_killed_quick_sync_leaves_each_node_whole_and_the_next_finishes_it(db):
    scene = topics(db, 560)
    new = scene.grow(140)
    for marker in b"$happiness[i]", b"$predicted[i]":
        before = db.nodes()
        with Proxy(db.connection.uri, at(marker, lambda: process.kill(), 3)) as proxy:  # noqa: B023
            process = spawn(*FLAGS, "--uri", proxy.uri)
            assert finish(process).code == -9
        for node, now in db.nodes().items():
            assert now.keys() == before[node].keys() or {"attribute_job", "attribute_happiness"} < now.keys()
    assert 0 < len(new & db.column("attribute_job").keys()) < len(new)
    assert scene.sync().changes.kind == "quick"
    assert new <= db.column("attribute_job").keys()
    check_happiness(db, scene.graph)


def test_a_value_that_is_set_during_a_quick_sync_stays(db):
    scene = topics(db, in_place=True)
    node = min(scene.grow(20) - known_of(scene.graph).keys())
    setting = at(b"$predicted[i]", lambda: db.run("MATCH (n {id: $node}) SET n.attribute = 'mine'", node=node))
    with Proxy(db.connection.uri, setting) as proxy:
        assert cli(*FLAGS, "--in-place", "--uri", proxy.uri, "--json").json["changes"]["skipped"] == 1
    assert (scene.sync().known, db.column("attribute")[node]) == (1, "mine")
