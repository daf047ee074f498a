"""Bounds whose memory does not grow with the number of colours, for parts too large to relax."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ...core.graph.labels import BLANK
from .budget import Meter
from .moves import ANYWHERE, LocalSearch
from .nets import Nets
from .reductions import isolate


def even_split_bound(nets: Nets) -> float:
    """Let each net pay its members equal shares. No vertex earns more than in its best colour."""
    sizes = nets.sizes()
    shares = np.repeat(nets.weights / sizes, sizes)
    anchors = np.repeat(nets.anchors, sizes)
    anchored = anchors != BLANK
    shape = nets.vertex_count, anchors.max() + 2
    income = sparse.csr_array((shares[anchored], (nets.members[anchored], anchors[anchored])), shape=shape)
    return float(shares[~anchored].sum() + income.max(axis=1).sum())


def cut_bounds(nets: Nets, meter: Meter) -> Iterator[float]:
    """Yield ever lower bounds, by one cut a colour: a net of s members crosses at most s colours' borders."""
    shared = nets._replace(weights=nets.weights / (nets.sizes() + (nets.anchors != BLANK)))
    local_search = LocalSearch(nets, meter)
    bound = float(nets.weights.sum())
    for colour in nets.colours_in_play().tolist():
        sides = np.zeros(nets.vertex_count, np.int32)
        sides[isolate(local_search, colour, ANYWHERE, shared)] = 1
        if meter.stop[0]:
            return
        anchors = np.where(nets.anchors == BLANK, BLANK, nets.anchors == colour).astype(np.int32)
        bound -= shared.weights.sum() - shared._replace(anchors=anchors).value(sides)
        yield bound
