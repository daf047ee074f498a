import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from happygraph.core.graph.scores import best_of, matrix_of, rows_of, spread


@given(st.integers(0, 10**6), st.integers(1, 9))
def test_a_table_keeps_the_largest_entries_of_the_true_product(seed, width):
    left, right = (sparse.random_array(shape, density=0.4, rng=seed).tocsr() for shape in ((12, 10), (10, 8)))
    product = (left @ right).toarray()
    product[product < np.sort(product, axis=1)[:, -min(width, 8), None]] = 0
    assert matrix_of(spread(rows_of(left), best_of(right, 8), width), 8).toarray() == pytest.approx(product, abs=1e-5)
