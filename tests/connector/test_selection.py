import networkx as nx
import pytest

from happygraph.connector.server.local import free_port
from support.commands import cli
from support.graphs import homophilous, network

PAPERS = "--label", "Paper"


def test_labels_relationships_and_a_filter_choose_the_subgraph(db):
    db.run("""CREATE (a:Paper {id: 'a', attribute: 'A'}), (b:Book {id: 'b'}), (c:Paper {id: 'c'}),
              (d:Paper {id: 'd', draft: true}), (e:Other {id: 'e'}),
              (a)-[:CITES]->(b), (a)-[:REBUTS]->(c), (a)-[:CITES]->(d), (a)-[:CITES]->(e)""")
    assert cli("sync", *PAPERS, "--label", "Book", "--relationship", "CITES", "--where", "n.draft IS NULL").code == 0
    assert db.column("attribute_predicted") == {"b": "A"}


def test_shared_neighbours_link_nodes_and_a_huge_one_is_skipped(db):
    db.run("""CREATE (:Paper {id: 'a', attribute: 'A'})<-[:WROTE]-(:Author)-[:WROTE]->(:Paper {id: 'b'}),
              (:Paper {id: 'c', attribute: 'C'})-[:TAGGED]->(:Tag)<-[:TAGGED]-(:Paper {id: 'd'}), (tag:Tag)
              WITH tag UNWIND range(1, 50000) AS i CREATE (:Paper {id: i})-[:TAGGED]->(tag)""")
    summary = cli("sync", *PAPERS, "--key", "id", "--via", "WROTE", "--via", "TAGGED", "--json").json
    assert (summary["edges"], summary["counts"]["skipped_hubs"]) == (2, 1)
    assert db.column("attribute_predicted") == {"b": "A", "d": "C"}


@pytest.mark.parametrize("has", ["-[:HAS]->", "<-[:HAS]-"])
def test_keywords_as_nodes_predict_like_keywords_in_a_list_and_can_be_linked(db, has):
    graph, _ = homophilous(150)
    for node, value in nx.get_node_attributes(graph, "attribute").items():
        graph.nodes[node]["attribute"] = [value, f"tag {node % 5}"]
    db.add(graph)
    db.run(f"MATCH (n:Paper) UNWIND n.attribute AS name MERGE (k:Word {{text: name}}) CREATE (n){has}(k)")
    cli("sync", *PAPERS)
    linked = *PAPERS, "--values-from", "HAS:Word.text", "--property", "words"
    known = cli("sync", *linked, "--json").json["known"]
    for result in "predicted", "confidence", "happiness":
        assert db.column(f"words_{result}") == db.column(f"attribute_{result}") != {}

    sure = [sum(chance >= 0.7 for chance in chances) for chances in db.column("words_confidence").values()]
    done = cli("query", "link", "--property", "words", "--min-confidence", 0.7, "--yes", "--json").json["rows"]
    assert done == [{"nodes": sum(map(bool, sure)), "relationships": sum(sure)}]
    assert cli("sync", *linked, "--json").json["known"] == known + done[0]["nodes"] > known
    assert db.run(f"MATCH (:Word){has}(:Paper) RETURN count(*)") == [[0]]


def test_own_queries_choose_nodes_and_weighted_links(db):
    db.add(network([(0, "a", 10), (0, "b", 1), (0, "c", 1), (0, "z", 99)], {"a": "A", "b": "B", "c": "B", "z": "Z"}))
    nodes = "MATCH (p:Paper) WHERE p.id <> 'z' RETURN p AS node; "
    links = "MATCH (source)-[r]->(target) RETURN source, target, r.weight AS weight // a comment"
    assert cli("sync", "--node-query", nodes, "--link-query", links, "--algorithm", "division").code == 0
    assert db.column("attribute_predicted") == {0: "A"}


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--label", "paper"], ["no label 'paper'", "Did you mean 'Paper'"]),
        ([*PAPERS, "--relationship", "CITE"], ["Did you mean 'CITES'"]),
        ([*PAPERS, "--property", "atribute"], ["Did you mean 'attribute'"]),
        ([*PAPERS, "--where", "n.id >"], ["rejected the Cypher"]),
        ([*PAPERS, "--where", "n.id = 1"], ["nothing to learn from"]),
        ([*PAPERS, "--where", "false"], ["No node matches"]),
        ([*PAPERS, "--key", "year"], ["--key year is not unique"]),
        (["--node-query", "MATCH (p) RETURN p"], ["must return node"]),
        (["--node-query", "MATCH (p:Paper) RETURN p.id AS node"], ["--node-query"]),
        (["--node-query", "MATCH ()-[r]->() RETURN r AS node"], ["expected Node"]),
        (["--node-query", "MATCH (node:Paper) SET node.x = 1 RETURN node"], ["read-only"]),
        ([*PAPERS, "--link-query", "MATCH (source)-[r]->(target) DELETE r RETURN source, target"], ["read-only"]),
        ([], ["--label"]),
    ],
)
def test_a_wrong_selection_gets_one_clear_line_and_leaves_nothing(db, flags, words):
    db.add(network([(0, 1)], {0: "A"}))
    db.run("MATCH (n) SET n.year = 2000")
    before = db.export()
    assert cli("sync", *flags).refused(2, *words)
    assert db.export() == before


def test_a_wrong_login_gets_one_clear_line_without_the_password(db):
    for flags, words in [
        (["--uri", f"bolt://127.0.0.1:{free_port()}"], ["Cannot reach Neo4j", "NEO4J_URI"]),
        (["--password", "hunter2-wrong"], ["refused the user name or password"]),
        (["--database", "absent"], ["no database 'absent'"]),
    ]:
        ran = cli("sync", *PAPERS, *flags)
        assert ran.refused(3, *words)
        assert "hunter2" not in ran.err
    ran = cli("sync", *PAPERS, "--uri", "bolt://neo4j:hunter2@127.0.0.1")
    assert ran.refused(2, "NEO4J_PASSWORD")
    assert "hunter2" not in ran.err


def test_a_graph_that_cannot_fit_is_refused_with_the_figure(db, monkeypatch):
    db.add(network([(0, 1)], {0: "A"}))
    monkeypatch.setattr("happygraph.connector.read.preflight.NODE_BYTES", 1e15)
    assert cli("sync", *PAPERS).refused(5, "2 nodes", "GB of memory", "--force")
    assert cli("sync", *PAPERS, "--force").code == 0
