import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.solvers.optimize.cheap_bounds import cut_bounds, even_split_bound
from happygraph.solvers.optimize.relaxation import Relaxation
from support.nets import COLOURS, any_colouring, best_of, meter, small_nets


@given(small_nets(), st.randoms())
def test_no_bound_is_below_the_optimum(nets, random):
    relaxation = Relaxation(nets, COLOURS, any_colouring(nets, random))
    bounds = []
    for steps in 1, 300, 100_000:
        relaxation.improve(steps, np.zeros(1, np.int32))
        bounds.append(relaxation.bound())
    assert min(even_split_bound(nets), *cut_bounds(nets, meter()), *bounds) >= best_of(nets) - 1e-9
    assert bounds[-1] == pytest.approx(relaxation.fractional_value(), abs=0.05)
    forced = best_of(nets, [[1]] + [range(COLOURS)] * (nets.vertex_count - 1))
    assert bounds[-1] - relaxation.regrets()[0, 1] >= forced - 1e-9
