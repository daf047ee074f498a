"""Small hypergraphs, and their optimum by brute force."""

import itertools

import numpy as np
from hypothesis import strategies as st

from happygraph.core.graph.adjacency import pointers
from happygraph.solvers.optimize.budget import Meter
from happygraph.solvers.optimize.nets import Nets

COLOURS = 3


@st.composite
def small_nets(draw):
    count = draw(st.integers(2, 6))
    members = st.lists(st.integers(0, count - 1), min_size=1, max_size=4, unique=True)
    net = st.tuples(members, st.sampled_from([0.3, 1.0, 2.0, 5.0]), st.sampled_from([-1, -1, -1, 0, 1, 2]))
    groups, weights, anchors = zip(([0], 1.0, 0), *draw(st.lists(net, min_size=3, max_size=14)), strict=True)
    flat = np.array([member for group in groups for member in group], np.int32)
    return Nets(pointers(np.array(list(map(len, groups)))), flat, np.array(weights), np.array(anchors, np.int32), count)


def worth(nets, colours):
    total = 0
    for net, (weight, anchor) in enumerate(zip(nets.weights, nets.anchors, strict=True)):
        seen = {colours[member] for member in nets.members[nets.indptr[net] : nets.indptr[net + 1]]}
        total += weight * (len(seen) == 1 and anchor in (-1, *seen))
    return total


def best_of(nets, choices=None):
    return max(
        worth(nets, colours) for colours in itertools.product(*(choices or [range(COLOURS)] * nets.vertex_count))
    )


def meter():
    fresh = Meter(np.zeros(1, np.int32))
    fresh.allow(1e12)
    return fresh


def any_colouring(nets, random):
    return np.array([random.randrange(COLOURS) for _ in range(nets.vertex_count)], np.int32)
