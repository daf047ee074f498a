"""A bound in one pass, whose memory does not grow with the number of colours."""

import numpy as np
from scipy import sparse

from ...core.graph.labels import BLANK
from .nets import Nets


def even_split_bound(nets: Nets) -> float:
    """Let each net pay its members equal shares. No vertex earns more than in its best colour."""
    sizes = nets.sizes()
    shares = np.repeat(nets.weights / sizes, sizes)
    anchors = np.repeat(nets.anchors, sizes)
    anchored = anchors != BLANK
    shape = nets.vertex_count, anchors.max() + 2
    income = sparse.csr_array((shares[anchored], (nets.members[anchored], anchors[anchored])), shape=shape)
    return float(shares[~anchored].sum() + income.max(axis=1).sum())
