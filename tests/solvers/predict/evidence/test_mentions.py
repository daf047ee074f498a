import math

import pytest

from happygraph.solvers.predict.evidence.mentions import Mentions
from support.evidence import Asked, titled

TITLES = {0: "Owls and more owls", 1: "On owls", 2: "On bats", 3: "Untitled"}
GRAPH = titled(TITLES, {1: ["owls"], 2: ["bats"]}, [(0, 3)])


def test_a_named_value_is_proposed():
    asked = Asked(Mentions, GRAPH, text="title")
    assert [asked.proposals(node)["named in the text"] for node in (0, 3)] == [{"owls": 0.5}, {}]
    assert asked.covered() == {0, 1, 2}


def test_mentions_are_counted_and_silence_counts_against_a_value_that_is_usually_named():
    asked = Asked(Mentions, GRAPH, text="title")
    named, unnamed = (asked.features(0, value) for value in ("owls", "bats"))
    assert (named["at all"], named["in the title"], named["silence"]) == (1, 1, 0)
    assert (named["times"], named["precision"]) == pytest.approx((math.log(3), math.log(0.5)))
    assert (unnamed["at all"], unnamed["silence"]) == pytest.approx((0, math.log(0.25)))


def test_a_value_that_only_a_held_out_node_has_is_not_proposed():
    assert Asked(Mentions, GRAPH, held_out=[2], text="title").proposals(2)["named in the text"] == {}
