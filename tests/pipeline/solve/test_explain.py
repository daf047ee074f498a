from support.commands import cli
from support.graphs import network, write_tables


def test_explain_gives_the_prediction_and_who_caused_it():
    files = write_tables(network([(0, 1), (0, 2), (0, 3), (3, 4), (8, 9)], {1: "A", 2: "A", 4: "B"}))
    best, second = cli("explain", 0, *files, "--json").json["candidates"]
    assert (best["value"], {c["node"] for c in best["contributors"]}) == ("A", {"1", "2"})
    assert second["contributors"] == [{"node": "4", "share": 1, "linked": False}]
    assert best["confidence"] > second["confidence"]
    assert "gets no prediction" in cli("explain", 8, *files).out
    assert cli("explain", "nobody", *files).refused(2, "No node has the id 'nobody'")
