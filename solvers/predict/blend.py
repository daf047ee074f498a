"""The blend of the evidence: from candidates' features to calibrated probabilities.

This is stacking (Wolpert, 1992). For single values the model is McFadden's conditional logit (1974), and for
lists a logistic regression for each candidate.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.compiled import Floats
from ...core.graph.labels import BLANK
from .calibration import calibrated, fit_calibration
from .candidates import Candidates
from .evidence.source import Feature
from .regression import Examples, Prior, fit, probabilities

# Prior standard deviations: of one weight, of all weights of one source together, and of trust in evidence at all.
WEIGHT_DEVIATION = 0.2
SOURCE_DEVIATION = 0.4
OVERALL_DEVIATION = 0.7
LIST_WEIGHT_DEVIATION = 0.7  # Each held-out list teaches about many values at once.
LIST_INTERCEPT = -4.0
INTERCEPT_DEVIATION = 3.0
COVERAGE_PRIOR = Prior(np.array([3.0, 0.0]), np.diag([4.0, 4.0]))


@dataclass(frozen=True)
class Blend:
    """The fitted model. Its size does not depend on the graph.

    A second, small regression calibrates the chances without changing their order. For single values it allows
    for the chance that no candidate is right.
    """

    weights: Floats  # (features,)
    calibration: Floats
    is_list: bool
    second_opinion: "Blend | None" = None  # Another fit. No chance is higher than it allows.

    def chances(self, candidates: Candidates) -> Floats:
        """Return (nodes, candidates) probabilities, which are 0 for padding."""
        offered = candidates.codes != BLANK
        raw = probabilities(self.weights, candidates.features, offered, not self.is_list)
        if self.is_list:
            chances = calibrated(self.calibration, raw, offered)
        else:
            chances = raw * probabilities(self.calibration, _coverage_features(raw), np.ones(1, bool), False)
        return np.minimum(chances, self.second_opinion.chances(candidates)) if self.second_opinion else chances


def fit_blend(
    examples: Examples, declared: list[Feature], is_list: bool, start: Blend | None = None, example_weight: float = 1.0
) -> Blend:
    """`example_weight` is how much of an independent example each one is."""
    weights = fit(
        examples, _prior(declared, is_list).against(example_weight), not is_list, start.weights if start else None
    )
    raw = probabilities(weights, examples.features, examples.offered, not is_list)
    if is_list:
        return Blend(weights, fit_calibration(raw, examples.offered, examples.right, example_weight), is_list)
    covered = np.asarray(examples.right.any(axis=1, keepdims=True))
    coverage = fit(
        Examples(_coverage_features(raw), np.ones_like(covered), covered), COVERAGE_PRIOR.against(example_weight), False
    )
    return Blend(weights, coverage, is_list)


def _prior(declared: list[Feature], is_list: bool) -> Prior:
    usual = np.array([feature.prior for feature in declared])
    sources = np.array([feature.source for feature in declared])
    is_intercept = np.array([feature.is_intercept for feature in declared])
    # The line from "the usual evidence holds" to "only how common a value is matters".
    trust = usual - np.array([feature.fallback for feature in declared])
    deviations = np.where(is_intercept, INTERCEPT_DEVIATION, LIST_WEIGHT_DEVIATION if is_list else WEIGHT_DEVIATION)
    deviations = deviations * [feature.freedom for feature in declared]
    covariance = (
        np.diag(deviations**2)
        + SOURCE_DEVIATION**2 * np.outer(usual, usual) * (sources[:, None] == sources)
        + OVERALL_DEVIATION**2 * np.outer(trust, trust)
    )
    return Prior(usual + LIST_INTERCEPT * is_intercept * is_list, covariance)


def _coverage_features(chances: Floats) -> Floats:
    best = chances.max(axis=1, keepdims=True)
    return np.array([np.ones_like(best), 2 * best - 1])


def best_first(codes: NDArray[Any], chances: Floats, width: int) -> tuple[NDArray[Any], Floats]:
    """Return each row's likeliest codes and their chances, both (nodes, width)."""
    order = np.argsort(-chances, axis=1, kind="stable")[:, :width] if width > 1 else chances.argmax(axis=1)[:, None]
    return np.take_along_axis(codes, order, 1), np.take_along_axis(chances, order, 1)
