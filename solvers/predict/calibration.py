"""Correcting the chances of lists without changing their order, after Platt (1999).

The correction is piecewise linear in the log odds, because sources that each suffice add up to too much certainty
when they all agree.
"""

import numpy as np

from ...core.compiled import Floats, Mask
from .regression import Examples, Prior, fit, probabilities

AS_THEY_ARE = np.array([0.0, 1.0, 1.0, 1.0])
PRIOR = Prior(AS_THEY_ARE, np.diag([0.25, 0.09, 0.09, 0.09]))


def fit_calibration(chances: Floats, offered: Mask, right: Mask, example_weight: float = 1.0) -> Floats:
    """All three are (nodes, candidates). `example_weight` is how much of an independent example each node is."""
    slopes = fit(Examples(_stretches(chances), offered, right), PRIOR.against(example_weight), False, AS_THEY_ARE)
    return np.maximum(slopes, [-np.inf, 0.1, 0.1, 0.1])


def calibrated(calibration: Floats, chances: Floats, offered: Mask) -> Floats:
    return probabilities(calibration, _stretches(chances), offered, False)


def _stretches(chances: Floats) -> Floats:
    """Split the log odds into three stretches, each with a slope of its own."""
    odds = np.log(chances + 1e-30) - np.log(1 - chances + 1e-7)
    return np.array([np.ones_like(odds), np.minimum(odds + 3, 0), np.clip(odds, -3, -1), np.maximum(odds + 1, 0)])
