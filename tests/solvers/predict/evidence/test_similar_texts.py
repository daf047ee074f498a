import pytest

from happygraph.solvers.predict.evidence.similar_texts import SimilarTexts
from support.evidence import Asked, titled

TITLES = {0: "barn owls hunt", 1: "barn owls hunt", 2: "lions hunt", 3: "rye bread"}
GRAPH = titled(TITLES, {1: "birds", 2: "cats", 3: "food"})


def test_known_texts_vote_by_their_squared_similarity():
    votes = Asked(SimilarTexts, GRAPH, text="title").proposals(0)["similar texts"]
    assert votes.keys() == {"birds", "cats"}
    assert votes["birds"] == pytest.approx(1)
    assert votes["cats"] < 0.1


def test_a_held_out_text_does_not_vote_for_itself():
    assert Asked(SimilarTexts, GRAPH, held_out=[1], text="title").proposals(1)["similar texts"].keys() == {"cats"}


def test_it_needs_text():
    assert not Asked(SimilarTexts, GRAPH).applies
