import math

import networkx as nx
import numpy as np
import pytest
from neo4j.spatial import CartesianPoint
from neo4j.time import Date

import happygraph
from happygraph import cypher
from happygraph.connector.server.runtimes import is_calendar_release
from support.commands import cli
from support.graphs import ALGORITHMS, homophilous, network, papers_with_own_phrases, share_right
from support.proxy import Proxy
from support.servers import VERSION

PAPERS = "--label", "Paper"
RECOUNT = """
MATCH (n:Paper) WHERE n.attribute_job IS NOT NULL
OPTIONAL MATCH (n)-[:CITES]-(m:Paper) WHERE m <> n AND m.attribute_job IS NOT NULL
WITH n, collect(DISTINCT m) AS around
WITH n, size(around) AS counted,
     size([m IN around WHERE any(value IN [] + coalesce(n.attribute_predicted, n.attribute)
                                 WHERE value IN [] + coalesce(m.attribute_predicted, m.attribute))]) AS agreeing
RETURN n.id, CASE counted WHEN 0 THEN 1.0 ELSE toFloat(agreeing) / counted END
"""


def sync(*flags):
    return cli("sync", *flags, "--json").json


@pytest.mark.parametrize("lists", [False, True])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_stored_happiness_equals_a_recount_in_cypher_and_a_second_run_writes_nothing(db, algorithm, lists):
    graph, _ = homophilous(150)
    for node, data in graph.nodes(data=True):
        if lists and data:
            data["attribute"] = [data["attribute"], f"tag {node % 7}"][: 1 + node % 2]
    db.add(graph)
    flags = *PAPERS, "--algorithm", algorithm, "--top", 2
    first = sync(*flags)
    assert db.column("attribute_happiness") == pytest.approx(dict(db.run(RECOUNT)))
    assert len(db.column("attribute_predicted")) == first["predicted"] == 150 - first["known"]
    assert db.column("attribute") == nx.get_node_attributes(graph, "attribute")
    assert first["accuracy"]["tested"] > 0
    assert sync(*flags)["changes"].items() >= {"written": 0, "cleared": 0, "unchanged": 150}.items()


def test_the_python_api_returns_what_it_stored_and_agrees_with_networkx(db):
    graph = nx.DiGraph(homophilous(200)[0])
    db.add(graph)
    result = happygraph.sync(db.driver, happygraph.Job(label="Paper", relationship="CITES"))
    assert result.predictions == db.column("attribute_predicted") == happygraph.solve(graph).predictions
    assert (result.confidence, result.happy) == (db.column("attribute_confidence"), db.column("attribute_happy"))
    assert set(db.column("attribute_job").values()) == {"Paper:attribute"}


def test_values_keep_their_types_and_empty_ones_are_missing(db):
    values = ["red", "-1", -1, 0, False, Date(2020, 1, 2), 1, "1", 2.5, CartesianPoint((1, 2))]
    blanks = ["", "  ", [], math.nan] + [None] * 6
    known = {f"k{i}": value for i, value in enumerate(values)} | dict(enumerate(blanks))
    db.add(network([(f"k{i}", i) for i in range(10)], known))
    sync(*PAPERS, "--in-place")
    for name in "attribute_predicted", "attribute":
        assert [repr(db.column(name)[i]) for i in range(10)] == list(map(repr, values))
    assert sync(*PAPERS, "--in-place")["changes"]["written"] == 0


def test_a_predicted_list_holds_one_type(db):
    db.add(network([(0, 1), (0, 2), (0, 3)], {1: ["a", "b"], 2: ["a"], 3: [7]}))
    sync(*PAPERS)
    assert db.column("attribute_predicted") == {0: ["a", "b"]}
    assert sync(*PAPERS)["changes"]["written"] == 0


@pytest.mark.parametrize("mode", ["--no-in-place", "--in-place"])
def test_predictions_follow_a_correction(db, mode):
    db.add(network(nx.path_graph(5).edges, {0: "A", 9: "A"}))
    sync(*PAPERS, mode)
    db.run("MATCH (n {id: 0}) SET n.attribute = 'B'")
    assert sync(*PAPERS, mode)["known"] == 2
    assert db.column("attribute_predicted") == dict.fromkeys(range(1, 5), "B")


def test_weights_are_summed_counted_and_checked_before_any_write(db):
    links = [
        (0, "a", {"w": 4}),
        ("a", 0, {"w": 5}),
        (0, "a", {}),
        (0, 0, {"w": 9}),
        (0, "b", {"w": 1}),
        (0, "c", {"w": 1}),
    ]
    graph = nx.MultiDiGraph(links)
    nx.set_node_attributes(graph, {"a": "A", "b": "B", "c": "B"}, "attribute")
    db.add(graph)
    flags = *PAPERS, "--algorithm", "division", "--weight", "w"
    for bad in -1, math.nan, "heavy":
        db.run("MATCH ({id: 0})-[r]->({id: 'b'}) SET r.w = $w", w=bad)
        before = db.export()
        assert cli("sync", *flags).refused(2, "The CITES relationship from 0 to 'b'", repr(bad))
        assert db.export() == before
    db.run("MATCH ({id: 0})-[r]->({id: 'b'}) SET r.w = 1")
    summary = sync(*flags)
    assert (summary["edges"], summary["value"], summary["counts"]["missing_weights"]) == (3, 10, 1)
    assert db.column("attribute_predicted") == {0: "A"}


@pytest.mark.parametrize(
    "odd", ["a b", "a`b", "a\\u0060b", "論文", "x`) DETACH DELETE n //", "<<key>> $ids \\", "a\n// b'"]
)
def test_names_are_names_and_never_cypher(db, odd):
    name = cypher.name(odd)
    db.run(f"CREATE (:{name} {{id: 0, {name}: 'A'}})-[:{name}]->(:{name} {{id: 1}})")
    assert db.run("MATCH (n {id: 1})<-[r]-() RETURN labels(n), type(r)") == [[[odd], odd]]
    flags = "--label", odd, "--relationship", odd, "--property", odd
    sync(*flags)
    assert db.column(f"{odd}_predicted") == {1: "A"}
    assert cli("query", "predictions", "--json").json["rows"][0]["predicted"] == "A"
    assert cli("clear", *flags, "--yes", "--json").json["cleared"] == 2


def test_a_dry_run_shows_the_changes_and_writes_nothing(db):
    db.add(network([(0, 1)], {0: "owls"}))
    before = db.export()
    out = cli("sync", *PAPERS, "--dry-run").out
    assert "would write 2, clear 0" in out
    assert "owls" in out
    assert cli("evaluate", *PAPERS).refused(2, "Only one node")
    assert cli("explain", 1, *PAPERS, "--json").json["candidates"][0]["value"] == "owls"
    assert cli("report", *PAPERS).code == 0
    assert db.export() == before


@pytest.mark.parametrize("algorithm", ["predict", "optimize"])
def test_a_small_change_rewrites_few_nodes(db, algorithm):
    db.add(homophilous(3_000)[0])
    sync(*PAPERS, "--algorithm", algorithm)
    db.run("MATCH (n {id: 2999}) CREATE (:Paper {id: -1, attribute: 'topic 0'})-[:CITES]->(n)")
    assert 1 <= sync(*PAPERS, "--algorithm", algorithm)["changes"]["written"] < 90


@pytest.mark.parametrize("algorithm", ["predict", "optimize"])
def test_a_tie_does_not_flip(db, algorithm):
    for value, other in "AB", "BA":
        db.add(nx.DiGraph(network([(0, "a")], {"a": value, "b": other})))
        sync(*PAPERS, "--algorithm", algorithm)
        db.run("MATCH (n {id: 0}), (b {id: 'b'}) CREATE (n)-[:CITES]->(b), (b)-[:CITES]->(n)")
        sync(*PAPERS, "--algorithm", algorithm)
        assert db.column("attribute_predicted") == {0: value}
        db.wipe()


def test_results_that_no_longer_apply_are_removed(db):
    db.add(network([(0, 1), (0, 2), (0, 3), (0, 4), (0, 5)], {0: "A"}))
    sync(*PAPERS, "--in-place")
    db.run("MATCH (n {id: 1}) SET n.attribute = 'B'")
    db.run("MATCH ({id: 2})-[r]-() DELETE r")
    db.run("MATCH (n {id: 3}) REMOVE n:Paper")
    assert sync(*PAPERS, "--in-place", "--where", "n.id <> 4")["changes"]["cleared"] == 3
    nodes = db.nodes()
    assert [nodes[node] for node in (2, 3, 4)] == [{"id": 2}, {"id": 3}, {"id": 4}]
    assert (db.column("attribute"), db.column("attribute_predicted")) == ({0: "A", 1: "B", 5: "A"}, {5: "A"})
    sync(*PAPERS)
    assert db.column("attribute") == {0: "A", 1: "B"}


def test_text_confirms_keywords_and_separated_strings_are_filled_as_strings(db):
    graph = network([(0, 1), (0, 2)], {0: "owls; bats"})
    graph.add_nodes_from([(1, {"title": "An Owl"}), (2, {"title": "Fowls"})])
    db.add(graph)
    flags = *PAPERS, "--separator", ";", "--text", "title", "--in-place"
    assert sync(*flags)["confirmed"] == 1
    assert (db.column("attribute_confirmed"), db.column("attribute")[1]) == ({1: ["owls"], 2: []}, "owls;bats")
    assert sync(*flags)["changes"]["written"] == 0


def test_a_named_placeholder_is_blank_in_neo4j_too_and_can_be_accepted(db):
    db.add(network([(0, 1), (0, 2), (0, 3)], {0: "A", 1: " Unknown", 2: -1.0, 3: ["unknown"]}))
    assert sync(*PAPERS, "--missing", "unknown", "--missing", -1)["known"] == 1
    assert db.column("attribute")[1] == " Unknown"
    assert cli("query", "accept", "--min-confidence", 0, "--yes").code == 0
    assert db.column("attribute") == dict.fromkeys(range(4), "A")


def test_embeddings_are_pulled_as_lists_and_a_second_run_writes_nothing(db):
    graph, truth = homophilous(200, loyalty=0)
    random = np.random.default_rng(0)
    for node, value in truth.items():
        graph.nodes[node]["embedding"] = (4 * np.eye(8)[int(value[-1])] + random.normal(size=8)).tolist()
    db.add(graph)
    flags = *PAPERS, "--features", "embedding"
    sync(*flags)
    assert share_right(db.column("attribute_predicted"), truth) > 0.9
    assert db.column("attribute_happiness") == pytest.approx(dict(db.run(RECOUNT)))
    assert sync(*flags)["changes"]["written"] == 0
    assert cli("sync", *PAPERS, "--property", "id", "--features", "attribute_happy").code == 2
    db.run("MATCH (n {id: 7}) SET n.embedding = [1.0]")
    assert cli("sync", *flags).refused(2, "the node 7 has 1 numbers")


@pytest.mark.skipif(not is_calendar_release(VERSION), reason="Neo4j 5 has no VECTOR")
def test_embeddings_that_arrive_as_vectors_predict_as_lists_do(db):
    """Community cannot store a VECTOR, so the relay has the server make each one as it is read."""
    graph, truth = homophilous(200, loyalty=0)
    name = "embedding_with_a_name_that_leaves_room"
    for node, value in truth.items():
        graph.nodes[node].update(dict.fromkeys([name, "x"], (np.eye(8)[int(value[-1])] + node / 512).tolist()))
    db.add(graph)
    as_list = f"n.`{name}`".encode()
    as_vector = b"vector(n.x, 8, FLOAT32)".ljust(len(as_list))
    flags = *PAPERS, "--features", name
    with Proxy(db.connection.uri, lambda data, _: data.replace(as_list, as_vector)) as proxy:
        db.run(f"MATCH (n:Paper) SET n.{name} = 'never read'")
        sync(*flags, "--uri", proxy.uri)
    assert share_right(db.column("attribute_predicted"), truth) > 0.95
    db.run(f"MATCH (n:Paper) SET n.{name} = n.x")
    assert sync(*flags)["changes"]["written"] == 0


def test_new_values_are_stored_apart_are_stable_and_can_become_nodes(db):
    graph, own = papers_with_own_phrases(120)
    db.add(graph)
    db.run("MATCH (n:Paper) UNWIND n.attribute AS name MERGE (k:Word {text: name}) CREATE (n)-[:HAS]->(k)")
    flags = *PAPERS, "--values-from", "HAS:Word.text", "--property", "words", "--text", "title", "--top", 2
    assert sync(*flags, "--new-values")["new"] == 60
    assert db.column("words_predicted_new") == {node: [own[node]] for node in range(1, 120, 2)}
    assert sync(*flags, "--new-values")["changes"]["written"] == 0
    assert cli("query", "predictions", "--where", "n.id = 1", "--json").json["rows"][0]["new"] == [own[1]]
    assert cli("query", "link", "--where", "n.id = 1", "--min-confidence", 0, "--yes").code == 0
    assert [own[1]] in db.run("MATCH ({id: 1})-[:HAS]->(k:Word) RETURN k.text")
    sync(*flags)
    assert db.column("words_predicted_new") == {}


def test_no_prediction_is_lost_where_keys_and_ids_collide(db):
    for label in "Paper", "Book":
        db.run(f"CREATE CONSTRAINT FOR (n:{label}) REQUIRE n.id IS UNIQUE")
        db.run(f"CREATE (:{label} {{id: '{label}', attribute: '{label}'}})-[:CITES]->(:{label} {{id: -1}})")
    db.run("MATCH (n {id: 'Book'}) CREATE (n)-[:CITES]->(m:Book), (n)-[:CITES]->(:Paper {id: id(m)})")
    predictions = happygraph.sync(db.driver, happygraph.Job(label=["Paper", "Book"])).predictions
    assert (len(predictions), predictions["Paper", -1], predictions["Book", -1]) == (4, "Paper", "Book")


def test_one_list_among_strings_does_not_turn_the_job_to_lists(db):
    db.add(homophilous(400)[0])
    db.run("MATCH (n {id: 9}) SET n.attribute = ['topic 0', 'topic 1', 'topic 2']")
    assert "node 9" in sync(*PAPERS, "--in-place")["warnings"][0]
    assert [node for node, value in db.column("attribute").items() if not isinstance(value, str)] == [9]
    assert sync(*PAPERS, "--in-place")["changes"]["written"] == 0
