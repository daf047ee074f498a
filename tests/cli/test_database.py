import os
from pathlib import Path

import pytest

from happygraph.connector.server.local import free_port
from support.commands import ROOT, cli
from support.evidence import titled
from support.graphs import network


def test_load_twice_adds_nothing_and_keeps_people_s_edits(db):
    Path("nodes.csv").write_text("id,tags,title\n007,a; b,First\n7,,Second\n")
    Path("edges.csv").write_text("source,target,weight\n007,7,1\n007,7,2\n7,new,5\n")
    load = "load", "edges.csv", "--nodes", "nodes.csv", "--label", "Paper", "--property", "tags", "--separator", ";"
    assert cli(*load, "--json").json["counts"] == {"added_nodes": 1}
    once = db.export()
    assert cli(*load).code == 0
    assert db.export() == once
    assert db.nodes()["007"] == {"id": "007", "tags": ["a", "b"], "title": "First"}
    assert db.run("MATCH ()-[r]->() RETURN r.weight ORDER BY r.weight") == [[3], [5]]
    assert db.run("SHOW CONSTRAINTS YIELD labelsOrTypes, properties") == [[["Paper"], ["id"]]]
    db.run("MATCH (n {id: '7'}) SET n.title = 'Edited', n.tags = ['mine']")
    assert "Kept 1 properties" in cli(*load).err
    assert db.column("title")["7"] == "Edited"
    cli(*load, "--force")
    assert db.nodes()["7"] == {"id": "7", "tags": ["mine"], "title": "Second"}


def test_ready_queries_answer_and_paste_as_they_are(db):
    db.add(network([(0, 1), (1, 2), (1, 3), (2, 3), (3, 4)], {0: ["odd"], 1: ["usual"], 2: ["usual"], 3: ["usual"]}))
    db.run("MATCH (n) SET n.keywords = n.attribute REMOVE n.attribute")
    cli("sync", "--label", "Paper", "--property", "keywords", "--top", 1)
    answers = {
        name: cli("query", name, "--json").json["rows"]
        for name in ("predictions", "least-happy", "disagreeing", "counts")
    }
    assert [(row["node"], row["predicted"]) for row in answers["predictions"]] == [(4, ["usual"])]
    assert [row["node"] for row in answers["disagreeing"]] == [0]
    assert [row["happiness"] for row in answers["least-happy"]] == [0, 2 / 3, 1, 1, 1]
    assert answers["counts"][0] == {"value": "usual", "known": 3, "predicted": 1}
    for name, rows in answers.items():
        for text in (ROOT / f"cypher/ready/{name}.cypher").read_text(), cli("query", name, "--show").out:
            assert db.run(text) == [list(row.values()) for row in rows]
        assert name in cli("query").out
    assert cli("query", "accept").refused(2, "--yes")
    assert cli("query", "accept", "--min-confidence", 0, "--yes").code == 0
    assert db.column("keywords")[4] == ["usual"]


def test_load_takes_the_connection_and_the_names_from_a_job_file(db, monkeypatch):
    Path("neo4j.env").write_text(
        "".join(f"{name}={value}\n" for name, value in os.environ.items() if name.startswith("NEO4J_"))
    )
    monkeypatch.setenv("NEO4J_URI", f"bolt://127.0.0.1:{free_port()}")
    job = '[jobs.mine]\nlabel = "Article"\nrelationship = "REFERS_TO"\nproperty = "keywords"\ntext = "title"\n'
    Path("happygraph.toml").write_text(f'env-file = "neo4j.env"\n{job}')
    load = "load", ROOT / "examples/savedrecs.txt"
    unnamed = cli(*load)
    assert (unnamed.code, "--config" in unnamed.err) == (3, True)
    next_step = cli(*load, "--config", "happygraph.toml").out.splitlines()[-1].split()
    assert next_step == ["happygraph", "sync", "--config", "happygraph.toml", "--job", "mine"]
    assert db.run("MATCH (a)-[r]->() RETURN DISTINCT labels(a), type(r)") == [[["Article"], "REFERS_TO"]]
    assert cli(*next_step[1:], "--json").json["predicted"] > 0
    assert cli(*load, "--config", "happygraph.toml", "--json").json["sync"] == {
        "config": "happygraph.toml",
        "name": "mine",
    }
    assert cli(*load, "--job", "mine").refused(2, "--config")


def test_load_keeps_to_the_key_and_the_prefix_of_the_job(db):
    job = 'label = ["Person", "Staff"]\nkey = "email"\nrelationship = "KNOWS"\nproperty = "team"\nprefix = "guess"'
    Path("job.toml").write_text(f"[jobs.teams]\n{job}\n")
    Path("edges.csv").write_text("source,target\na,b\n")
    Path("nodes.csv").write_text("id,team\na,red\nb,\n")
    Path("decisions.csv").write_text("id,value,decision\nb,red,reject\n")
    load = "load", "edges.csv", "--nodes", "nodes.csv", "--config", "job.toml"
    assert cli(*load).refused(2, "just one label", "--label")
    assert cli(*load, "--job", "teams", "--label", "Book").refused(2, "does not have that label")
    assert cli(*load, "--job", "taems", "--label", "Staff").refused(2, "no job 'taems'")
    assert cli(*load, "--label", "Staff", "--decisions", "decisions.csv").code == 0
    assert db.run("MATCH (:Staff)-[:KNOWS]->(b) RETURN b.email, b.guess_rejected") == [["b", ["red"]]]
    assert cli(*load, "--label", "Book", "--property", "team", "--json").json["sync"]["label"] == "Book"


def test_loaded_values_replace_fills_and_outlast_clear(db):
    Path("edges.csv").write_text("source,target\na,b\na,c\n")
    for values in "a,A\n", "a,A\nb,A\nc,C\n":
        Path("nodes.csv").write_text(f"id,attribute\n{values}")
        cli("load", "edges.csv", "--nodes", "nodes.csv")
        assert cli("sync", "--label", "Node", "--in-place", "--json").json["known"] == values.count("\n")
    cli("clear", "--label", "Node", "--yes")
    assert db.column("attribute") == {"a": "A", "b": "A", "c": "C"}


def test_your_own_cypher_runs_read_only_and_prints_a_table_csv_or_json(db):
    db.run("CREATE (:Paper {title: '=1+1', tags: ['a', 'b']})")
    query = "MATCH (p:Paper) RETURN p.title, p.tags AS tags;"
    Path("mine.cypher").write_text(query)
    assert cli("query", "--cypher", query, "--json").json == {"rows": [{"p.title": "=1+1", "tags": ["a", "b"]}]}
    assert cli("query", "--cypher", "mine.cypher", "--csv").out == "p.title,tags\r\n'=1+1,a;b\r\n"
    assert "a; b" in cli("query", "--cypher", query).out
    assert cli("query", "--cypher", "MATCH (p) RETURN p", "--json").json["rows"][0]["p"]["title"] == "=1+1"
    assert cli("query", "--cypher", "MATCH (p) DETACH DELETE p").refused(2, "read-only")
    assert cli("query", "--cypher", "MACH (p)").refused(2, "your query")
    assert db.run("MATCH (p) RETURN count(p)") == [[1]]


def test_every_kind_of_answer_prints_as_what_it_is(db):
    db.run("CREATE (:Paper {n: 1})-[:CITES {weight: 7}]->(:Paper {n: 2})")
    query = (
        "MATCH path = (a)-[r]->() RETURN r, path, 0.0 / 0.0 AS nan, duration('P1M2D') AS long, "
        "point({x: 1, y: 2}) AS place, {on: date('2020-01-02')} AS map, 0.004 AS `=small`, a.txt"
    )
    assert cli("query", "--cypher", query, "--query-timeout", 60, "--json").json["rows"] == [
        {
            "r": {"weight": 7},
            "path": [{"n": 1}, {"weight": 7}, {"n": 2}],
            "nan": "NaN",
            "long": "P1M2D",
            "place": {"srid": 7203, "x": 1, "y": 2},
            "map": {"on": "2020-01-02"},
            "=small": 0.004,
            "a.txt": None,
        }
    ]
    table = cli("query", "--cypher", query).out
    assert [text in table for text in ("0.004", "a.txt", '{"on": "2020-01-02"}')] == [True] * 3
    assert ",'=small," in cli("query", "--cypher", query, "--csv").out
    assert cli("query", "--cypher", "RETURN date('+10000-01-01')").refused(2, "9999")
    assert cli("query", "--cypher", "CALL no.such()").refused(2, "your query")
    assert cli("query", "--cypher", "RETURN 1", "--limit", 2).refused(2, "as it is written")


def test_a_threshold_narrows_the_predictions_and_other_queries_say_that_they_have_none(db):
    db.add(network([(0, 1), (2, 3)], {0: "A", 2: "B"}))
    cli("sync", "--label", "Paper")
    db.run("MATCH (n:Paper) WHERE n.id IN [1, 3] SET n.attribute_confidence = n.id / 4.0")
    assert [row["node"] for row in cli("query", "predictions", "--min-confidence", 0.5, "--json").json["rows"]] == [3]
    assert cli("query", "predictions", "--min-confidence", 1, "--csv").out.startswith("node,text,")
    assert "no use for --min-confidence" in cli("query", "counts", "--min-confidence", 0.5).err


def test_similar_ranks_by_shared_values_and_rare_ones_count_more(db):
    lists = {0: ["owls", "night"], 1: ["Owls", "day"], 2: ["night"], 3: ["night"], 4: ["night"], 5: ["fish"]}
    db.add(network([(0, 9)], lists))
    cli("sync", "--label", "Paper", "--top", 2)
    rows = cli("query", "similar", "--node", 0, "--json").json["rows"]
    order = [row["node"] for row in rows]
    assert (set(order), order.index(1) < order.index(2)) == ({1, 2, 3, 4, 9}, True)
    assert rows[order.index(1)]["shared"] == ["owls"]
    assert cli("query", "similar").refused(2, "--node")


def test_clear_without_a_job_names_the_jobs_and_removes_nothing(db):
    db.add(network([(0, 1)], {0: "A"}))
    cli("sync", "--label", "Paper")
    assert cli("clear", "--yes").refused(2, "--job", "'Paper:attribute'")
    assert db.column("attribute_predicted") == {1: "A"}


def test_a_ready_query_gives_all_its_rows_as_csv_and_the_first_as_json(db):
    db.add(network([(0, leaf) for leaf in range(1, 41)], {0: "A"}))
    cli("sync", "--label", "Paper")
    assert len(cli("query", "predictions", "--csv").out.splitlines()) == 1 + 40
    assert len(cli("query", "predictions", "--csv", "--limit", 3).out.splitlines()) == 1 + 3
    assert len(cli("query", "predictions", "--json").json["rows"]) == 25


@pytest.mark.parametrize(
    "query",
    [
        "TERMINATE TRANSACTIONS '{}'",
        "/* a */ PROFILE terminate /* b */ transaction '{}'",
        "SHOW TRANSACTIONS YIELD transactionId AS id TERMINATE TRANSACTIONS id YIELD message RETURN message",
        "CALL dbms.listConnections() YIELD connectionId AS c CALL dbms.`killConnection`(c) YIELD message RETURN 1",
        "CALL db.clearQueryCaches()",
    ],
)
def test_your_own_cypher_cannot_act_on_the_server(db, query):
    with db.driver.session() as session, session.begin_transaction(metadata={"is": "the other"}) as other:
        other.run("CREATE (:Paper {id: 1})").consume()
        [[name]] = db.run(
            "SHOW TRANSACTIONS YIELD transactionId, metaData WHERE metaData.is = 'the other' RETURN transactionId"
        )
        assert cli("query", "--cypher", query.format(name)).refused(2, "read-only")
    assert list(db.nodes()) == [1]


def test_nor_can_a_filter_or_a_job_s_query_but_all_may_look(db):
    db.run("CREATE (:Paper {id: 1, attribute: 'A'})")
    call = "CALL db.clearQueryCaches() YIELD value"
    assert cli("sync", "--label", "Paper", "--where", f"EXISTS {{ {call} RETURN value }}").refused(2, "read-only")
    assert cli("sync", "--node-query", f"{call} MATCH (node) RETURN node").refused(2, "read-only")
    for query in "CALL db.labels()", "CALL dbms.components()", "SHOW TRANSACTIONS", "RETURN 'TERMINATE TRANSACTIONS'":
        assert cli("query", "--cypher", query, "--json").json["rows"]


def test_a_zoned_date_keeps_its_hour_and_its_zone_and_explain_gives_the_plan(db):
    [row] = cli("query", "--cypher", "RETURN datetime('2045-07-01T12:00[Europe/Berlin]') AS at", "--json").json["rows"]
    assert row == {"at": "2045-07-01T12:00:00.000000000+02:00[Europe/Berlin]"}
    plan = cli("query", "--cypher", "EXPLAIN MATCH (n) RETURN n", "--json").json["rows"]
    assert [step["operator"] for step in plan] == ["ProduceResults", "AllNodesScan"]


def test_counts_join_the_forms_of_a_keyword_as_a_sync_does(db):
    known = {1: ["barn owl"], 2: ["Barn-owls", "barn owl"], 3: ["BO"], 4: ["moss"]}
    db.add(titled({0: "The barn owl (BO)"}, known, [(0, 1)]))
    cli("sync", "--label", "Paper", "--text", "title", "--top", 1)
    assert cli("query", "counts", "--json").json["rows"] == [
        {"value": "barn owl", "known": 3, "predicted": 1},
        {"value": "moss", "known": 1, "predicted": 0},
    ]
