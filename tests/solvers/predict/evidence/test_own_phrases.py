from happygraph.solvers.predict.evidence.own_phrases import OwnPhrases
from support.evidence import Asked, titled


def test_with_new_values_any_telling_word_is_enough():
    graph = titled({0: "Unheard-of words", 1: "Of the", 2: "Owls"}, {2: ["owls"]})
    assert Asked(OwnPhrases, graph, text="title", new_values=True).covered() == {0, 2}
    assert not Asked(OwnPhrases, graph, text="title").applies
