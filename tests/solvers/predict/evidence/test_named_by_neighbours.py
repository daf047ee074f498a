from happygraph.solvers.predict.evidence.named_by_neighbours import NamedByNeighbours
from support.evidence import Asked, titled


def test_a_value_that_a_blank_neighbour_names_is_proposed():
    graph = titled({0: "Owls and more owls", 1: "On owls", 2: "Untitled"}, {1: ["owls"]}, [(0, 2)])
    asked = Asked(NamedByNeighbours, graph, text="title")
    assert [asked.proposals(node)["named by neighbours"] for node in (0, 2)] == [{}, {"owls": 0.5}]
