from support.commands import cli
from support.graphs import network, write_tables


def test_explain_gives_the_prediction_and_who_caused_it():
    files = write_tables(network([(0, 1), (0, 2), (0, 3), (3, 4), (8, 9)], {1: "A", 2: "A", 4: "B"}))
    best, second = cli("explain", 0, *files, "--json").json["candidates"]
    assert (best["value"], {c["node"] for c in best["contributors"]}) == ("A", {"1", "2"})
    assert second["contributors"] == [{"node": "4", "share": 1, "linked": False, "title": None}]
    assert best["confidence"] > second["confidence"]
    assert "gets no prediction" in cli("explain", 8, *files).out
    assert cli("explain", "nobody", *files).refused(2, "No node has the id or DOI 'nobody'")


def test_a_stored_paper_is_found_by_its_doi_and_explained_with_titles(db):
    db.run(
        "CREATE (:Paper {id: 'a', doi: '10.5555/Blank', title: 'Night birds'})"
        "-[:CITES]->(:Paper {id: 'b', title: 'Barn owls', attribute: 'owls'})"
    )
    ran = cli("explain", "https://doi.org/10.5555/blank", "--label", "Paper", "--key", "id", "--text", "title")
    assert "Node a has 1 neighbour, 1 known." in ran.out
    assert "b (100%, linked) Barn owls" in ran.out
