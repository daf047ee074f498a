"""How likely a column is to say anything, before any of it is fitted.

With a few dozen known values, the fit cannot tell noise from a weak signal. Two cheap tests can: whether
linked nodes are alike in the column, which needs no value at all, and whether nodes with one value are.
"""

import numpy as np
from scipy import sparse
from scipy.special import expit

from ....core.compiled import Floats
from ....core.graph.adjacency import pointers, row_of_each
from ...task import Task

MOST_PAIRS = 20_000
ENOUGH_KNOWN = 20  # With fewer, failing both tests means little.
KNOWN_TO_JUDGE_LINKS = 100
MOST_KNOWN = 2_000
LEAST = 0.1


def relevance(vectors: Floats, task: Task) -> float:
    """Return a weight from LEAST to 1 for a column of centred unit vectors, (nodes, dimensions)."""
    known = np.count_nonzero(task.known.present() & vectors.any(axis=1))
    spread = _chance_spread(vectors)
    by_links = expit(2 * (_agreement_of_links(vectors, task) / spread - 4))
    by_values = expit(2 * (_agreement_of_values(vectors, task) / spread - 3))
    return float(max(by_links, by_values, LEAST, 1 - known / ENOUGH_KNOWN))


def links_are_useless(task: Task) -> float:
    """Return how sure it is that nearby known nodes agree only by chance. Then features have nothing to spoil."""
    nodes = np.flatnonzero(task.known.present())[:MOST_KNOWN]
    if len(nodes) < KNOWN_TO_JUDGE_LINKS:
        return float(not task.inner_graph.link_count)
    indptr, ends, *_ = task.inner_graph.links(nodes)
    shape = len(nodes), task.inner_graph.node_count
    shared = sparse.csr_array((task.inner_graph.degrees()[ends] ** -0.5, ends, indptr), shape=shape)
    linked = sparse.csr_array((np.ones(len(ends)), ends, indptr), shape=shape)[:, nodes]
    near = sparse.triu(shared @ shared.T + linked, 1).tocoo()
    colours = task.known.colours()[nodes]
    chance = ((np.bincount(colours) / len(nodes)) ** 2).sum()
    excess = float(near.data @ ((colours[near.row] == colours[near.col]) - chance))
    deviation = float(np.sqrt(near.data @ near.data * chance * (1 - chance)))
    return float(expit(2 * (3 - abs(excess) / max(deviation, 1e-9))))


def _chance_spread(vectors: Floats) -> float:
    """Return the standard deviation of the similarity of two unrelated nodes."""
    sample = vectors[:: max(len(vectors) // 2_000, 1)]
    sample = sample[sample.any(axis=1)]
    return max(float(np.linalg.norm(sample.T @ sample)) / max(len(sample), 1), 1e-6)


def _agreement_of_links(vectors: Floats, task: Task) -> float:
    """Return the summed similarity of linked nodes, over the root of their number: Moran's I, unscaled."""
    indptr = pointers(task.inner_graph.degrees())
    arcs = np.arange(0, indptr[-1], max(indptr[-1] // MOST_PAIRS, 1))
    sources = np.searchsorted(indptr, arcs, "right") - 1
    distinct, rows = np.unique(sources, return_inverse=True)
    links = task.inner_graph.links(distinct)
    targets = links.indices[links.indptr[rows] + arcs - indptr[sources]]
    once = sources < targets
    similarity = np.einsum("nd,nd->n", vectors[sources[once]], vectors[targets[once]])
    return float(similarity.sum() / np.sqrt(max(int(np.count_nonzero(similarity)), 1)))


def _agreement_of_values(vectors: Floats, task: Task) -> float:
    """Return the same for known nodes that share a value, with each value counting alike."""
    nodes = np.flatnonzero(task.known.present() & vectors.any(axis=1))[:MOST_PAIRS]
    if len(nodes) < 2:
        return 0.0
    known = task.known.take(nodes)
    centred = vectors[nodes] - vectors[nodes].mean(axis=0)
    sizes = known.frequencies()
    shared = np.flatnonzero(sizes > 1)
    sums = known.matrix()[:, shared].T @ centred
    own = np.bincount(known.codes, (centred**2).sum(axis=1)[row_of_each(known.indptr)], len(sizes))[shared]
    pairs = sizes[shared] * (sizes[shared] - 1)
    # Centring alone makes the pairs of a large value a little unlike.
    similarity = (sums**2).sum(axis=1) - own + pairs * (centred**2).sum() / len(nodes) ** 2
    return float((similarity / np.sqrt(2 * pairs)).sum() / np.sqrt(max(len(shared), 1)))
