"""What a person's rejections do to the offers: a value leaves its own node, and gets less likely on all others."""

import numpy as np

from ....core.compiled import Floats
from ....core.graph.labels import Labels
from .offers import Offers

REJECTION_WEIGHT = 0.25  # Against one node that has the value.


def rejection_odds(known: Labels, rejected: Labels) -> Floats:
    """Return by how much each value's odds fall. BLANK indexes a last one, which does not."""
    holders = known.frequencies() + 1
    return np.append(holders / (holders + REJECTION_WEIGHT * rejected.frequencies()), 1).astype(np.float32)


def discounted(offers: Offers, odds: Floats, is_list: bool) -> Offers:
    """`odds` is (nodes, candidates), and 0 for what the node itself must not get."""
    lost = offers.chances * (1 - odds)
    rest = 1 - (lost if is_list else lost.sum(axis=1, keepdims=True))  # A single value's rivals share what it loses.
    chances = np.minimum(offers.chances * odds / np.maximum(rest, 1e-6), 1)
    return offers._replace(chances=chances).only(odds > 0)
