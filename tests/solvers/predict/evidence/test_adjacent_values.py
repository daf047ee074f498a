import pytest

from happygraph.solvers.predict.evidence.adjacent_values import AdjacentValues
from support.evidence import Asked
from support.graphs import network


def test_a_buyer_s_neighbour_is_taken_for_a_seller():
    links = [("x", "lone buyer"), *((f"buyer{pair}", f"seller{pair}") for pair in range(8))]
    known = {node: node[:-1] for link in links[1:] for node in link} | {"lone buyer": "buyer"}
    proposed = Asked(AdjacentValues, network(links, known)).proposals("x")
    assert proposed["adjacent values"] == pytest.approx({"seller": 8 / 10})
