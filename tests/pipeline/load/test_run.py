import random
import shlex
import threading
from pathlib import Path
from unittest import mock

import pytest

from support import exports
from support.commands import cli
from support.exports import Work
from support.proxy import Proxy, at

LINKS = "MATCH (a:Paper)-[:CITES]->(b:Paper) RETURN a.page, b.page ORDER BY a.page, b.page"


def load(content, *flags):
    Path("export").write_bytes(content)
    return cli("load", "export", *flags)


def test_an_export_loads_as_papers_and_the_printed_command_fills_them_in(db):
    owl = Work(1, "Barn owls", "They hoot.", ["owls"])
    out = load(exports.wos_plain([owl, Work(2, cites=[owl])]), "--password", db.connection.password).out
    assert db.nodes()["WOS:000000000000001"] == {
        "id": "WOS:000000000000001",
        "doi": "10.5555/made.1",
        "title": "Barn owls",
        "abstract": "They hoot.",
        "year": 2020,
        "venue": "JOURNAL OF OWLS",
        "volume": "7",
        "page": "101",
        "authors": ["Ash, A", "Elm, E"],
        "keywords": ["owls"],
        "keywords_plus": ["BIRDS", "NIGHT"],
        "happygraph_match_keys": mock.ANY,
    }
    assert db.connection.password not in out
    assert cli(*shlex.split(out.splitlines()[-1])[1:]).code == 0
    assert db.column("keywords_predicted") == {"WOS:000000000000002": ["owls"]}


@pytest.mark.parametrize("write", [exports.wos_plain, exports.scopus_csv, exports.scopus_ris])
def test_next_month_s_export_is_linked_both_ways_with_the_earlier_ones(db, write):
    late = Work(3, has_doi=False)
    first = Work(1, keywords=["owls"], cites=[late])
    assert load(exports.wos_plain([first, Work(2, cites=[first])])).code == 0
    db.run("MATCH ({page: '102'})-[r]->() DELETE r")
    for _ in range(2):
        before = db.export()
        loaded = load(write([late, Work(4, cites=[first])]), "--json").json
    assert (loaded["nodes"], loaded["counts"]["stored_papers"], db.export()) == (2, 2, before)
    assert db.run(LINKS) == [["101", "103"], ["104", "101"]]


def test_a_stored_paper_is_recognised_in_another_database_s_export_and_keeps_its_key(db):
    db.run("CREATE (:Paper {id: 7, doi: 'https://doi.org/10.5555/MADE.1', year: 'soon', other_ids: 3})")
    first = Work(1, keywords=["owls"])
    assert "Kept 2 properties" in load(exports.wos_plain([first, Work(2)])).err
    load(exports.openalex_lines([Work(2)]))
    load(exports.openalex_lines([Work(3, cites=[Work(2)])]))
    assert db.nodes().keys() == {7, "WOS:000000000000002", "W3"}
    assert (db.nodes()[7]["keywords"], db.nodes()[7]["other_ids"]) == (["owls"], 3)
    assert db.run("MATCH (a)-->(b) RETURN a.id, b.id") == [["W3", "WOS:000000000000002"]]


def test_records_that_turn_out_to_be_one_new_paper_become_one_node(db):
    record = "TY  - JOUR\nTI  - Hunting behaviour of barn owls in winter\nAU  - Ash, A.\nKW  - owls\n{}ER  - \n"
    doi, year = "DO  - 10.5555/owl\n", "PY  - 2020\n"
    assert load("".join(map(record.format, [doi, year, doi + year])).encode()).code == 0
    assert db.run("MATCH (n:Paper) RETURN n.doi, n.year") == [["10.5555/owl", 2020]]


def test_a_broken_export_loads_nothing(db):
    assert load(exports.wos_plain([Work(1), Work(2)])[:-40]).refused(2, "export, line")
    assert db.run("MATCH (n) RETURN n") == []


def citing_works(count):
    dice = random.Random(0)
    works = [Work(number, has_doi=number % 2 == 0, keywords=["owls"]) for number in range(1, count + 1)]
    for work in works:
        work.cites = dice.sample([other for other in works if other is not work], 3)
    return works


@pytest.mark.parametrize("write", [exports.wos_plain, exports.scopus_csv, exports.openalex_lines, exports.pubmed_xml])
def test_in_parts_a_load_stores_what_it_does_at_once(db, write, monkeypatch):
    works = citing_works(30)
    whole = load(write([*works, works[0]]), "--json").json
    nodes, links = db.nodes(), db.run(LINKS)
    db.wipe()
    monkeypatch.setattr("happygraph.pipeline.load.run.PART_SIZE", 7)
    monkeypatch.setattr("happygraph.pipeline.load.papers.REFERENCES_AT_ONCE", 4)
    in_parts = load(write([*works, works[0]]), "--json").json
    assert (db.nodes(), db.run(LINKS), len(links)) == (nodes, links, 90)
    assert (in_parts["sync"], in_parts["properties"]) == (whole["sync"], whole["properties"])


def test_a_fault_in_a_later_part_says_what_is_loaded(db, monkeypatch):
    monkeypatch.setattr("happygraph.pipeline.load.run.PART_SIZE", 5)
    ran = load(exports.wos_plain(citing_works(9))[:-40])
    assert (ran.refused(2, "export, line"), "5 papers were loaded" in ran.err, len(db.nodes())) == (True, True, 5)


def test_a_load_reads_only_the_stored_papers_that_concern_it(db):
    works = citing_works(400)
    load(exports.scopus_csv(works))
    with Proxy(db.connection.uri, lambda *_: None) as proxy:
        assert (
            load(exports.scopus_csv([Work(999, cites=works[:2])]), "--uri", proxy.uri, "--json").json["relationships"]
            == 2
        )
    assert proxy.bytes_answered < 20_000


def test_papers_that_an_earlier_release_stored_are_indexed_once_and_found(db):
    late = Work(3, has_doi=False)
    load(exports.scopus_csv([Work(1, keywords=["owls"], cites=[late])]))
    indexed = db.column("happygraph_match_keys")
    db.run("MATCH (n) REMOVE n.happygraph_match_keys")
    assert "Indexing 1 stored papers" in load(exports.wos_plain([late])).err
    assert (db.run(LINKS), indexed.items() < db.column("happygraph_match_keys").items()) == ([["101", "103"]], True)
    assert "Indexing" not in load(exports.wos_plain([late])).err


@pytest.mark.parametrize("order", [("chapter", "book and citing"), ("chapter", "citing", "book")])
def test_a_stored_paper_with_the_cited_doi_wins_over_a_new_one_with_the_cited_title(db, order):
    header = ["Authors", "Title", "Year", "Page start", "DOI", "References", "EID"]
    reference = "Ash A., Voles, The large book of owls and their prey, (2020), 10.5555/book_3"
    rows = {
        "chapter": ["Ash A.", "Voles", 2020, 1, "10.5555/book_3", "", "2-s2.0-1"],
        "book": ["Ash A.", "The large book of owls and their prey", 2020, 2, "10.5555/book", "", "2-s2.0-2"],
        "citing": ["Elm E.", "On mice", 2021, 3, "", reference, "2-s2.0-3"],
    }
    for names in order:
        assert load(exports.table(header, [rows[name] for name in names.split(" and ")])).code == 0
    assert db.run(LINKS) == [["3", "1"]]


def test_a_part_may_lack_the_property(db, monkeypatch):
    monkeypatch.setattr("happygraph.pipeline.load.run.PART_SIZE", 2)
    works = [Work(number, keywords=["owls"] * (number > 4)) for number in range(1, 7)]
    assert load(exports.wos_plain(works), "--property", "keywords", "--missing", "NA", "--json").json["nodes"] == 6


def test_a_paper_that_a_table_has_given_its_doi_is_recognised_by_that(db):
    db.run("CREATE (:Paper {id: 'mine'})")
    load(exports.wos_plain([Work(2)]))
    Path("nodes.csv").write_text("id,doi\nmine,10.5555/made.1\nother,\n")
    Path("edges.csv").write_text("source,target\nmine,other\n")
    assert cli("load", "edges.csv", "--nodes", "nodes.csv", "--label", "Paper").code == 0
    assert load(exports.wos_plain([Work(1)]), "--json").json["counts"]["stored_papers"] == 1


def load_tables(header="id", *flags):
    Path("nodes.csv").write_text(f"{header},attribute\n1,A\n2,\n")
    Path("edges.csv").write_text("source,target\n1,2\n")
    return cli("load", "edges.csv", "--nodes", "nodes.csv", *flags)


@pytest.mark.parametrize(
    ("stored", "header", "keys"),
    [
        ([1], "id:int", {1, 2}),
        ([1], "id", {1, 2}),
        ([], "id:int", {1, 2}),
        (["1"], "id:int", {"1", "2"}),
        ([1, "2"], "id", {1, "2"}),
    ],
)
def test_ids_take_the_type_of_the_stored_keys(db, stored, header, keys):
    db.run("UNWIND $keys AS key CREATE (:Node {id: key})", keys=stored)
    assert load_tables(header).code == 0
    assert (db.nodes().keys(), db.run("MATCH ()-->() RETURN count(*)")) == (keys, [[1]])


def test_a_plain_index_on_the_key_stays_and_is_enough(db):
    db.run("CREATE INDEX mine FOR (n:Node) ON (n.id)")
    try:
        ran = load_tables()
        assert ("--key id" in ran.out, "one load at a time" in ran.err) == (True, True)
        assert db.nodes().keys() == {"1", "2"}
    finally:
        db.run("DROP INDEX mine")


def test_a_repeated_key_stops_the_load_at_once_and_is_named(db):
    db.run("CREATE (:Node {id: 'twin'}), (:Node {id: 'twin'})")
    before = db.export()
    assert load_tables().refused(2, "2 Node nodes", "'twin'", "--key")
    assert db.export() == before


def test_lists_and_placeholders_are_stored_as_neo4j_can_hold_them(db):
    Path("nodes.csv").write_text('id,attribute,vector\n1,"[\'a\', None]","[1, 0.5]"\n2,NA,[]\n')
    Path("edges.csv").write_text("source,target\n1,2\n")
    assert cli("load", "edges.csv", "--nodes", "nodes.csv", "--missing", "NA").code == 0
    assert db.nodes() == {"1": {"id": "1", "attribute": ["a"], "vector": [1.0, 0.5]}, "2": {"id": "2"}}


def test_a_node_that_someone_else_is_creating_is_completed_and_not_doubled(db):
    db.run("CREATE CONSTRAINT FOR (n:Node) REQUIRE n.id IS UNIQUE")
    Path("nodes.csv").write_text("id,attribute,title\n1,A,Owls\n2,B,Bats\n")
    Path("edges.csv").write_text("source,target\n1,2\n")
    with db.driver.session() as session, session.begin_transaction() as tx:
        tx.run("CREATE (:Node {id: '1', attribute: 'theirs'})").consume()
        commit = threading.Timer(1, tx.commit)
        with Proxy(db.connection.uri, at(b"OPTIONAL MATCH (stored", commit.start)) as proxy:
            ran = cli("load", "edges.csv", "--nodes", "nodes.csv", "--uri", proxy.uri, "--json")
        commit.join()
    assert (ran.json["kept"], db.run("MATCH (n:Node) RETURN count(n)")) == (1, [[2]])
    assert db.nodes() == {
        "1": {"id": "1", "attribute": "theirs", "title": "Owls"},
        "2": {"id": "2", "attribute": "B", "title": "Bats"},
    }


@pytest.mark.parametrize(("afterwards", "links"), [("CREATE (:Other), (:Node {id: '2'})", 1), ("", 0)])
def test_a_link_follows_its_end_s_key_or_is_reported_as_left_out(db, afterwards, links):
    replacing = at(b"$source_count", lambda: db.run(f"MATCH (n {{id: '2'}}) SET n:Gone REMOVE n:Node {afterwards}"))
    with Proxy(db.connection.uri, replacing) as proxy:
        ran = load_tables("id", "--uri", proxy.uri, "--json")
    assert db.run("MATCH ()-->(n) RETURN labels(n)") == [[["Node"]]] * links
    assert (ran.json["relationships"], "Left out 1 links" in ran.err) == (links, not links)
