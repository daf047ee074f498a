import pytest

from happygraph.solvers.predict.evidence.value_words import ValueWords
from support.evidence import Asked, titled


def test_the_words_of_a_name_count_in_any_order():
    titles = {0: "Drawing a large graph", 1: "Drawing", 2: "A graph", 3: "Bread"}
    asked = Asked(ValueWords, titled(titles, {3: "graph drawing"}), text="title")
    whole, half, none = (asked.features(node, "graph drawing") for node in (0, 1, 3))
    assert (whole["share"], whole["all"], half["share"], half["all"]) == pytest.approx((1, 1, 0.5, 0))
    assert half["weight"] == pytest.approx(0.5**0.5)
    assert set(none.values()) == {0}
