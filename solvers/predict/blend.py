"""The blend of the evidence: from candidates' features to calibrated probabilities."""

from dataclasses import dataclass

import numpy as np

from ..compiled import Floats, Ints
from ..graph.labels import BLANK
from .evidence import Candidates
from .regression import Examples, Prior, fit, probabilities

# What to believe before seeing any held-out value: linked nodes agree, and so do a value and its mention.
USUAL_WEIGHTS = {
    "neighbours: amount": 0.3,
    "happy links: amount": 0.3,
    "happy region: log share": 0.3,
    "long diffusion: log share": 0.5,
    "centred diffusion: log share": 2.0,
    "similar neighbourhoods: regression": 1.1,
    "similar neighbourhoods: centroid": 1.1,
    "similar texts: share": 1.0,
    "similar texts: log share": 0.5,
    "typical words: log share": 0.5,
    "named in the text: at all": 1.0,
    "the value's words: share": 1.0,
    "the value's words: weight": 2.0,
}
# How far the data may move things: one weight, all weights of one source, and trust in evidence at all.
WEIGHT_DOUBT, SOURCE_DOUBT, OVERALL_DOUBT = 0.2, 0.4, 0.7
LIST_WEIGHT_DOUBT = 0.7  # Each held-out list teaches about many values at once.
LIST_BASE, LIST_BASE_DOUBT = -4.0, 3.0
BEND_PRIOR = Prior(np.array([0.0, 1.0, 1.0, 1.0]), np.diag([0.25, 0.09, 0.09, 0.09]))
COVERAGE_PRIOR = Prior(np.array([3.0, 0.0]), np.diag([4.0, 4.0]))


@dataclass(frozen=True)
class Blend:
    """A second, small regression corrects the chances without changing their order.

    For single values it leaves room for the chance that no candidate is right. For lists it bends the
    scale, because sources that each suffice add up to too much certainty when they all agree.
    """

    weights: Floats
    correction: Floats
    is_list: bool

    def chances(self, candidates: Candidates) -> Floats:
        offered = candidates.codes != BLANK
        raw = probabilities(self.weights, candidates.features, offered, not self.is_list)
        if self.is_list:
            return probabilities(self.correction, _bend_features(raw), offered, False)
        return raw * probabilities(self.correction, _coverage_features(raw), np.ones(1, bool), False)


def _prior(names: list[str], is_list: bool) -> Prior:
    usual = np.array([USUAL_WEIGHTS.get(name, 0.0) for name in names])
    sources = np.array([name.partition(":")[0] for name in names])
    base = np.array(names) == "how common: base"
    # The line from "the usual evidence holds" to "only how common a value is matters".
    trust = usual - (np.array(names) == "how common: count")
    covariance = (
        np.diag(np.where(base, LIST_BASE_DOUBT, LIST_WEIGHT_DOUBT if is_list else WEIGHT_DOUBT) ** 2)
        + SOURCE_DOUBT**2 * np.outer(usual, usual) * (sources[:, None] == sources)
        + OVERALL_DOUBT**2 * np.outer(trust, trust)
    )
    return Prior(usual + LIST_BASE * base * is_list, covariance)


def fit_blend(examples: Examples, names: list[str], is_list: bool, start: Blend | None = None) -> Blend:
    weights = fit(examples, _prior(names, is_list), not is_list, start.weights if start else None)
    raw = probabilities(weights, examples.features, examples.offered, not is_list)
    if is_list:
        bend = fit(examples._replace(features=_bend_features(raw)), BEND_PRIOR, False)
        return Blend(weights, np.maximum(bend, [-np.inf, 0.1, 0.1, 0.1]), is_list)
    covered = np.asarray(examples.right.any(axis=1, keepdims=True))
    coverage = fit(Examples(_coverage_features(raw), np.ones_like(covered), covered), COVERAGE_PRIOR, False)
    return Blend(weights, coverage, is_list)


def _bend_features(chances: Floats) -> Floats:
    """Split the log odds into three stretches, each with a slope of its own."""
    odds = np.log(chances + 1e-30) - np.log(1 - chances + 1e-7)
    return np.array([np.ones_like(odds), np.minimum(odds + 3, 0), np.clip(odds, -3, -1), np.maximum(odds + 1, 0)])


def _coverage_features(chances: Floats) -> Floats:
    best = chances.max(axis=1, keepdims=True)
    return np.array([np.ones_like(best), 2 * best - 1])


def best_first(codes: Ints, chances: Floats, width: int) -> tuple[Ints, Floats]:
    """Return each row's `width` likeliest codes and their chances."""
    order = np.argsort(-chances, axis=1, kind="stable")[:, :width] if width > 1 else chances.argmax(axis=1)[:, None]
    return np.take_along_axis(codes, order, 1), np.take_along_axis(chances, order, 1)
