"""Merging colours into groups. That parts no two nodes that agreed, so a bound on the groups holds for the colours."""

import heapq

import numpy as np

from ...core.compiled import Floats, Ints
from ...core.graph.labels import BLANK
from .nets import Nets


def balanced_groups(weights: Floats, group_count: int) -> Ints:
    """Return each colour's group, so that the groups weigh about the same.

    >>> balanced_groups(np.array([2.0, 5.0, 3.0]), 2)
    array([1, 0, 1], dtype=int32)
    """
    groups = np.zeros(len(weights), np.int32)
    lightest = [(0.0, group) for group in range(group_count)]
    for colour in np.argsort(-weights, kind="stable").tolist():
        weight, groups[colour] = lightest[0]
        heapq.heapreplace(lightest, (weight + float(weights[colour]), lightest[0][1]))
    return groups


def anchored_to_groups(nets: Nets, groups: Ints) -> Nets:
    return nets._replace(anchors=np.where(nets.anchors == BLANK, nets.anchors, groups[nets.anchors]))


def heaviest_of_each(groups: Ints, weights: Floats) -> Ints:
    """Return the colour that stands for each group."""
    by_weight = np.argsort(-weights, kind="stable").astype(np.int32)
    return by_weight[np.unique(groups[by_weight], return_index=True)[1]]
