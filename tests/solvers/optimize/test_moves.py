import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.solvers.optimize import moves
from support.nets import COLOURS, any_colouring, best_of, meter, small_nets, worth


@given(small_nets(), st.randoms(), st.integers(0, COLOURS - 1), st.booleans())
def test_an_expansion_is_the_best_way_to_switch_to_its_colour(nets, random, colour, largest):
    colours = any_colouring(nets, random)
    best = best_of(nets, [{own, colour} for own in colours.tolist()])
    colours[moves.LocalSearch(nets, meter()).expand(colours, colour, moves.ANYWHERE, largest)] = colour
    assert worth(nets, colours) == pytest.approx(best)


@given(small_nets(), st.randoms())
def test_fusing_is_no_worse_than_either_colouring(nets, random):
    one = any_colouring(nets, random)
    other = any_colouring(nets, random)
    assert worth(nets, moves.fuse(nets, one, other)) >= max(worth(nets, one), worth(nets, other)) - 1e-9
