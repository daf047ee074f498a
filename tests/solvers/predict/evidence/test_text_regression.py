from happygraph.solvers.predict.evidence.text_regression import TextRegression
from support.evidence import Asked, titled


def papers():
    """Only the order of the words tells the two kinds apart, and no text names its value."""
    titles = {node: "owls hunt mice" if node % 2 else "mice hunt owls" for node in range(42)}
    return titled(titles, {node: ["Usual" if node % 2 else "Odd"] for node in range(2, 42)})


def test_word_pairs_imply_values_that_no_text_names():
    asked = Asked(TextRegression, papers(), text="title")
    assert asked.features(1, "Usual")["lift"] > 1 > -1 > asked.features(1, "Odd")["lift"]
    assert asked.proposals(0)["words and word pairs"]["Odd"] > 0.9


def test_held_out_values_teach_nothing():
    asked = Asked(TextRegression, papers(), held_out=range(2, 42, 2), text="title")
    assert asked.features(0, "Odd") == dict.fromkeys(["is fitted", "lift", "relative lift", "odds", "usual odds"], 0)


def test_it_is_left_out_where_texts_name_their_keywords():
    graph = titled(dict.fromkeys(range(40), "On owls"), {node: ["owls"] for node in range(30)})
    assert not Asked(TextRegression, graph, text="title").applies
