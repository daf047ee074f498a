"""Logistic regression over each node's candidates, pulled towards given weights.

The pull is what makes a handful of known values enough: with few examples the given weights stand,
and with many the data decides.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from ...core.compiled import Floats, Mask

NEWTON_STEPS = 30
OFFSET_DEVIATION = 10.0


class Prior(NamedTuple):
    mean: Floats  # (features,)
    covariance: Floats  # (features, features)

    def against(self, example_weight: float) -> "Prior":
        """Return the prior that gives the same fit as counting each example `example_weight` times."""
        return Prior(self.mean, example_weight * self.covariance)


class Examples(NamedTuple):
    features: Floats  # (features, nodes, candidates)
    offered: Mask  # (nodes, candidates): false for padding.
    right: Mask  # (nodes, candidates)

    def take(self, chosen: Mask) -> "Examples":
        return Examples(self.features.compress(chosen, axis=1), self.offered[chosen], self.right[chosen])


def probabilities(weights: Floats, features: Floats, offered: Mask, exclusive: bool) -> Floats:
    """Return a softmax over each row if exactly one candidate is right, else a chance for each alone."""
    logits = np.where(offered, np.tensordot(weights.astype(np.float32), features, 1), np.float32(-1e9))
    if not exclusive:
        return np.asarray(offered / (1 + np.exp(-np.clip(logits, -30, 30))))
    odds = np.exp(logits - logits.max(axis=1, keepdims=True)) * offered
    return np.asarray(odds / np.maximum(odds.sum(axis=1, keepdims=True), 1e-30))


def fit(examples: Examples, prior: Prior, exclusive: bool, start: Floats | None = None) -> Floats:
    """Return the maximum a posteriori weights, by Newton's method. The problem is convex, so they move smoothly."""
    if exclusive:
        examples = examples.take(np.asarray(examples.right.any(axis=1)))
    features, offered, right = examples
    flat = features.reshape(len(features), -1)
    precision = np.linalg.inv(prior.covariance)

    def evaluate(weights: Floats) -> tuple[float, Floats]:
        chances = probabilities(weights, features, offered, exclusive)
        observed = chances[right] if exclusive else np.where(right, chances, 1 - chances)
        penalty = (weights - prior.mean) @ precision @ (weights - prior.mean) / 2
        return float(penalty - np.log(observed + 1e-30).sum(dtype=float)), chances

    weights = np.zeros(len(features)) if start is None else start  # Far from zero, Newton steps overshoot.
    loss, chances = evaluate(weights)
    for _ in range(NEWTON_STEPS):
        gradient = flat @ (chances - right).ravel() + precision @ (weights - prior.mean)
        if exclusive:
            centred = features - np.einsum("fnc,nc->fn", features, chances)[:, :, None]
            scaled = centred.reshape(flat.shape) * np.sqrt(chances).ravel()
        else:
            scaled = flat * np.sqrt(chances * (1 - chances)).ravel()
        step = np.linalg.solve(scaled @ scaled.T + precision, gradient)
        if gradient @ step < 1e-3:
            return np.asarray(weights - step)
        for _ in range(12):
            new_loss, new_chances = evaluate(weights - step)
            if new_loss < loss:
                break
            step /= 2
        else:
            break
        weights = weights - step
        loss = new_loss
        chances = new_chances
    return weights


def fit_with_offset(examples: Examples, is_apart: Mask, prior: Prior, start: Floats) -> Floats:
    """Fit a chance for each candidate alone. Nodes that are apart get an intercept of their own, then dropped."""
    if not is_apart.any():
        return fit(examples, prior, False, start)
    offset = np.broadcast_to(is_apart[None, :, None], (1, *examples.offered.shape))
    wider = examples._replace(features=np.concatenate([examples.features, offset]))
    free = Prior(np.append(prior.mean, 0), block_diag(prior.covariance, [OFFSET_DEVIATION**2]))
    return fit(wider, free, False, np.append(start, 0))[:-1]
