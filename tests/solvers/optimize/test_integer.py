import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.solvers.optimize.budget import Budget
from happygraph.solvers.optimize.integer import rewards_of, solve_program
from support.nets import COLOURS, any_colouring, best_of, meter, small_nets, worth


@given(small_nets(), st.randoms())
def test_the_integer_program_finds_and_proves_the_optimum(nets, random):
    allowed = np.ones((nets.vertex_count, COLOURS), bool)
    found, bound = solve_program(
        rewards_of(nets, allowed), allowed, any_colouring(nets, random), Budget(None, None), meter()
    )
    assert worth(nets, found) == pytest.approx(best_of(nets)) == pytest.approx(bound)
