"""Random choices that follow the nodes' ids, so that a new node does not reshuffle them."""

import numpy as np

from .compiled import Floats, Ints, Mask


def uniform_draws(fingerprints: Ints, seed: int) -> Floats:
    """Return a number in [0, 1) for each node that depends on its id and the seed alone (SplitMix64)."""
    state = fingerprints.astype(np.uint64) + np.uint64((seed + 1) * 0x9E3779B97F4A7C15 % 2**64)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        state = (state ^ (state >> np.uint64(shift))) * np.uint64(factor)
    return np.asarray((state >> np.uint64(11)) / 2**53)


def sample_of(fingerprints: Ints, size: int, seed: int = 0) -> Mask:
    """Mark this many of the nodes, or all. Any part of the nodes that holds the sample gives the same sample."""
    if len(fingerprints) <= size:
        return np.ones(len(fingerprints), bool)
    draws = uniform_draws(fingerprints + 2**33, seed)
    return np.asarray(draws < np.partition(draws, size)[size])


def marked(nodes: Ints, like: Mask) -> Mask:
    mask = np.zeros_like(like)
    mask[nodes] = True
    return mask
