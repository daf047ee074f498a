import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import nnls

from happygraph.solvers.optimize.even_split import even_split_bound
from happygraph.solvers.optimize.relaxation import Relaxation
from happygraph.solvers.optimize.shares import least_payment, project
from support.nets import COLOURS, any_colouring, best_of, small_nets


@given(small_nets(), st.randoms())
def test_no_bound_is_below_the_optimum(nets, random):
    relaxation = Relaxation(nets, COLOURS, any_colouring(nets, random))
    bounds = []
    for steps in 1, 300, 100_000:
        relaxation.improve(steps, np.zeros(1, np.int32))
        bounds.append(relaxation.bound())
    assert min(even_split_bound(nets), *bounds) >= best_of(nets) - 1e-9
    assert bounds[-1] == pytest.approx(relaxation.fractional_value(), abs=0.05)
    forced = best_of(nets, [[1]] + [range(COLOURS)] * (nets.vertex_count - 1))
    assert bounds[-1] - relaxation.regrets()[0, 1] >= forced - 1e-9


def payments(size, spare):
    """Return a row for each way in which a net is happy: its first member, and all but `spare` of the others."""
    ways = itertools.combinations(range(1, size), size - 1 - spare)
    return np.array([np.isin(np.arange(size), (0, *others)) for others in ways], float)


@given(st.lists(st.integers(-20, 12), min_size=3, max_size=7), st.integers(1, 5))
def test_shares_are_projected_on_the_nearest_that_pay_in_full(tenths, spare):
    numbers = np.array(tenths) / 10
    size, spare = len(numbers), min(spare, len(numbers) - 2)
    shares = numbers.copy()
    project(shares, size, spare, np.empty(size))
    paid = payments(size, spare) @ shares
    assert shares.min() >= 0
    assert paid.min() >= 1 - 1e-7
    assert 1 - 1e-7 <= least_payment(shares, size, spare, np.empty(size)) <= paid.min() + 1e-7
    # A point is the nearest if the constraints that it meets exactly can together push it there.
    tight = np.vstack([payments(size, spare)[paid < 1 + 1e-7], np.eye(size)[shares < 1e-9], np.zeros(size)])
    assert nnls(tight.T, shares - numbers)[1] < 1e-6
