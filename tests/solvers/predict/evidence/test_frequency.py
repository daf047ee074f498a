import math

import pytest

from happygraph.solvers.predict.evidence.frequency import Frequency
from support.evidence import Asked
from support.graphs import network


def test_it_counts_the_values_that_are_not_held_out():
    asked = Asked(Frequency, network([(0, 1), (0, 2), (0, 3), (0, 4), (0, 5)], dict(enumerate("AAABB", 1))), [5])
    assert asked.proposals(0) == {"how common": {"A": 3, "B": 1}}
    assert asked.features(0, "A") == {"base": 1, "count": 0}
    assert asked.features(0, "B") == pytest.approx({"base": 1, "count": math.log(2 / 4)})
