from happygraph.solvers.predict.evidence.neighbours import Neighbours
from support.evidence import Asked
from support.graphs import network

STAR = network([(0, 1, 4), (0, 2, 1), (0, 3, 1), (3, 4, 2)], {1: "A", 2: "B", 3: "B", 4: "C"})


def test_each_known_neighbour_has_one_vote():
    assert Asked(Neighbours, STAR).proposals(0) == {"neighbours": {"A": 1, "B": 2}}


def test_votes_weigh_as_their_links_do_relative_to_the_mean():
    assert Asked(Neighbours, STAR, weight="weight").proposals(0) == {"neighbours": {"A": 2, "B": 1}}


def test_a_held_out_neighbour_has_no_vote():
    assert Asked(Neighbours, STAR, held_out=[1]).proposals(0) == {"neighbours": {"B": 2}}
