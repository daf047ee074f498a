from happygraph.solvers.predict.evidence.typical_words import TypicalWords
from support.evidence import Asked, titled


def test_a_value_s_texts_pool_their_words():
    titles = {0: "owls sing", 1: "owls", 2: "larks sing", 3: "choirs sing hymns", 4: "unrelated"}
    asked = Asked(TypicalWords, titled(titles, {1: "birds", 2: "birds", 3: "music"}), text="title")
    scores = asked.proposals(0)["typical words"]
    assert 1 > scores["birds"] > 1.5 * scores["music"] > 0
    assert asked.covered() == {0, 1, 2, 3}
