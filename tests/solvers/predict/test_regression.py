import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.special import log_expit, log_softmax

from happygraph.solvers.predict.regression import Examples, Prior, fit, probabilities

PRIOR = Prior(np.array([1.0, 0.0, -0.5]), np.array([[1, 0.3, 0], [0.3, 1, 0], [0, 0, 0.2]]))


@given(st.integers(0, 10**6), st.booleans())
def test_the_fit_equals_that_of_a_general_optimiser(seed, exclusive):
    random = np.random.default_rng(seed)
    features = random.normal(size=(3, 30, 4)).astype(np.float32)
    offered = np.arange(4) < random.integers(2, 5, (30, 1))
    right = offered & (np.arange(4) == random.integers(4, size=(30, 1)) if exclusive else random.random((30, 4)) < 0.3)

    def loss(weights):
        logits = np.tensordot(weights, features, 1)
        if exclusive:
            likelihood = log_softmax(np.where(offered, logits, -np.inf), axis=1)[right].sum()
        else:
            likelihood = log_expit(np.where(right, logits, -logits))[offered].sum()
        return (weights - PRIOR.mean) @ np.linalg.solve(PRIOR.covariance, weights - PRIOR.mean) / 2 - likelihood

    found = fit(Examples(features, offered, right), PRIOR, exclusive)
    assert found == pytest.approx(minimize(loss, np.zeros(3)).x, abs=2e-3)


@pytest.mark.parametrize("exclusive", [False, True])
def test_without_examples_the_prior_stands(exclusive):
    nothing = Examples(np.zeros((3, 0, 4), np.float32), np.zeros((0, 4), bool), np.zeros((0, 4), bool))
    assert fit(nothing, PRIOR, exclusive) == pytest.approx(PRIOR.mean)


def test_padding_gets_no_probability():
    arguments = np.ones(1), np.log([[[3, 1, 50]]]), np.array([[True, True, False]])
    assert probabilities(*arguments, True)[0] == pytest.approx([3 / 4, 1 / 4, 0])
    assert probabilities(*arguments, False)[0] == pytest.approx([3 / 4, 1 / 2, 0])
