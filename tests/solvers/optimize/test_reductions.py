import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.solvers.optimize import moves
from happygraph.solvers.optimize.reductions import Reduced, isolate, shrink, split
from support.nets import COLOURS, any_colouring, best_of, meter, small_nets, worth


@given(small_nets(), st.randoms())
def test_shrinking_and_splitting_lose_neither_the_optimum_nor_what_was_found(nets, random):
    colours = any_colouring(nets, random)
    before = worth(nets, colours)
    reduced = shrink(Reduced(nets, np.arange(nets.vertex_count), 0.0), colours, meter())
    assert reduced.won + sum(best_of(part) for *_, part in split(reduced.nets)) == pytest.approx(best_of(nets))
    assert worth(nets, colours) >= before - 1e-9


@given(small_nets(), st.integers(0, COLOURS - 1), st.integers(1, 4))
def test_an_isolating_cut_within_a_region_keeps_the_optimum(nets, colour, size):
    class Nearsighted(moves.LocalSearch):
        def _within(self, *_):
            return self.region(np.array([0]), size)

    side = isolate(Nearsighted(nets, meter()), colour, moves.NEARBY)
    choices = [[colour] if vertex in side else range(COLOURS) for vertex in range(nets.vertex_count)]
    assert best_of(nets, choices) == pytest.approx(best_of(nets))
