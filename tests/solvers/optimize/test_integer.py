from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.solvers.optimize.budget import Budget
from happygraph.solvers.optimize.integer import rewards_of, solve_program
from happygraph.solvers.optimize.nets import Nets
from support.nets import COLOURS, any_colouring, best_of, meter, small_nets, worth


@given(small_nets(), st.randoms())
def test_the_integer_program_finds_and_proves_the_optimum(nets, random):
    allowed = np.ones((nets.vertex_count, COLOURS), bool)
    found, bound = solve_program(
        rewards_of(nets, allowed), allowed, any_colouring(nets, random), Budget(None, None), meter()
    )
    assert worth(nets, found) == pytest.approx(best_of(nets)) == pytest.approx(bound)


def test_it_runs_where_the_caller_has_used_highs_with_other_settings():
    nets = Nets(np.array([0, 1, 3]), np.array([0, 0, 1], np.int32), np.ones(2), np.array([1, -1], np.int32), 2)
    allowed = np.ones((2, COLOURS), bool)

    def after_their_own_program():
        theirs = highspy.Highs()
        theirs.setOptionValue("output_flag", False)
        theirs.setOptionValue("threads", 3)
        theirs.maximize(theirs.addIntegral(ub=1))
        return solve_program(rewards_of(nets, allowed), allowed, np.zeros(2, np.int32), Budget(None, None), meter())

    with ThreadPoolExecutor(1) as caller:
        found, bound = caller.submit(after_their_own_program).result()
    assert (found.tolist(), bound) == ([1, 1], 2)
