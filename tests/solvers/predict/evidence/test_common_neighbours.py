import pytest

from happygraph.solvers.predict.evidence.common_neighbours import CommonNeighbours
from support.evidence import Asked, titled

GRAPH = titled(
    dict.fromkeys(["x", "classic", "a", "b", "alone"], "Untitled"),
    {"a": ["owls"], "b": ["owls", "bats"]},
    [("x", "classic"), ("a", "classic"), ("b", "classic")],
)


def test_known_papers_that_cite_the_same_work_share_its_vote():
    asked = Asked(CommonNeighbours, GRAPH, text="title")
    assert asked.proposals("x")["two links away"] == pytest.approx({"owls": 2 / 3, "bats": 1 / 3})
    assert asked.covered() == {"x", "a", "b"}


def test_a_held_out_paper_does_not_vote_for_itself():
    assert Asked(CommonNeighbours, GRAPH, held_out=["b"], text="title").proposals("b")["two links away"].keys() == {
        "owls"
    }
