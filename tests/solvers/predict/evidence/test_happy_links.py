import pytest

from happygraph.solvers.predict.evidence.happy_links import HappyLinks
from support.evidence import Asked, best
from support.graphs import network


def test_blank_neighbours_count_with_their_first_guess():
    links = [("x", "b"), *(("x", blank) for blank in range(3))]
    links += [(blank, f"a{blank}{leaf}") for blank in range(3) for leaf in range(4)]
    known = {"b": "B"} | {leaf: "A" for _, leaf in links[4:]}
    proposed = Asked(HappyLinks, network(links, known)).proposals("x")
    assert proposed["happy links"] == pytest.approx({"A": 3, "B": 1}, abs=0.2)
    assert best(proposed["happy region"]) == "A"
    assert sum(proposed["happy region"].values()) > sum(proposed["happy links"].values())
