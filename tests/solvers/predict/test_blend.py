import numpy as np
import pytest
from scipy.special import expit

from happygraph.solvers.predict.blend import best_first, fit_blend
from happygraph.solvers.predict.candidates import Candidates
from happygraph.solvers.predict.evidence.source import Feature
from happygraph.solvers.predict.regression import Examples

DECLARED = [Feature("useful", "x"), Feature("overrated", "x", prior=1.0), Feature("base", "x", is_intercept=True)]


def sample(nodes):
    random = np.random.default_rng(0)
    features = random.normal(size=(3, nodes, 5)).astype(np.float32)
    features[2] = 1
    return Candidates(np.tile(np.arange(5), (nodes, 1)), features, DECLARED), random


def fitted(candidates, right, is_list):
    return fit_blend(Examples(candidates.features, candidates.codes >= 0, right), DECLARED, is_list)


def test_declared_priors_stand_until_the_data_overrules_them():
    candidates, random = sample(3_000)
    right = np.arange(5) == (1.5 * candidates.features[0] + random.gumbel(size=(3_000, 5))).argmax(axis=1)[:, None]
    assert fitted(candidates, right, False).weights[:2] == pytest.approx([1.5, 0], abs=0.12)
    assert fitted(sample(0)[0], right[:0], False).weights[:2] == pytest.approx([0, 1])


def test_chances_allow_for_a_truth_that_is_not_among_the_candidates():
    candidates, random = sample(3_000)
    right = (np.arange(5) == candidates.features[0].argmax(axis=1)[:, None]) & (random.random((3_000, 1)) < 0.6)
    assert fitted(candidates, right, False).chances(candidates).sum(axis=1).mean() == pytest.approx(0.6, abs=0.03)


def test_list_chances_are_calibrated_even_where_evidence_saturates():
    candidates, random = sample(6_000)
    right = random.random((6_000, 5)) < np.minimum(expit(2 * candidates.features[0] - 2), 0.4)
    chances = fitted(candidates, right, True).chances(candidates)
    for low, high in (0, 0.05), (0.05, 0.2), (0.2, 0.4), (0.4, 1):
        group = (low < chances) & (chances <= high)
        assert chances[group].mean() == pytest.approx(right[group].mean(), abs=0.05)


def test_the_likeliest_come_first():
    codes, chances = best_first(np.array([[7, 8, 9]]), np.array([[0.1, 0.5, 0.4]]), 2)
    assert (codes.tolist(), chances.tolist()) == ([[8, 9]], [[0.5, 0.4]])
