"""Random walks on the graph, and the diffusion of values along them."""

import numpy as np

from ...core.compiled import Floats, kernel, over_rows, prefetch
from ...core.graph.adjacency import Graph, weight_of
from ..scores import Rows, Table, diffuse, reciprocal, rows_of

BLOCK = 8_192
DAMPING = 0.99
HUB_DISCOUNT = 0.75  # Between the diffusion of Zhou and others (2004), at 0.5, and personalised PageRank, at 1.


class Walks:
    """Weights are scaled to a mean of 1, so that their unit does not matter."""

    def __init__(self, graph: Graph) -> None:
        unit = graph.weights.mean() if graph.weights.any() else 1.0
        self.graph = graph
        self.rows = rows_of(graph).reweighted(graph.weights / unit)
        self.per_link = reciprocal(graph.strengths() / unit)  # (nodes,)

    def seed_weights(self) -> Floats:
        """Return the (nodes,) weight with which a node's own value enters a diffusion, capped for faint links."""
        return np.asarray(np.minimum(self.per_link, 100) ** HUB_DISCOUNT)

    def diffuse(self, seeds: Table, steps: int, width: int, start: Table | None = None) -> Table:
        sources = seeds.copy()
        sources["score"] *= self.seed_weights()[:, None]
        return diffuse(self.rows, sources, DAMPING * self.per_link, steps, width, start)

    def sum_neighbours(self, vectors: Floats) -> Floats:
        """Return the weighted sum of each node's neighbours' rows of (nodes, dimensions) `vectors`."""
        sums = np.zeros_like(vectors)
        ones = np.ones(len(vectors), np.float32)
        self._add_neighbours(vectors, ones, ones, sums)
        return sums

    def smooth(self, vectors: Floats, damping: float, steps: int) -> Floats:
        """Repeat `smoothed = (1 − damping) × vectors + damping × Â @ smoothed`.

        Â is the adjacency matrix with self links, divided on both sides by the roots of the degrees.
        """
        scale = np.sqrt(1 / (reciprocal(self.per_link) + 1))
        smoothed = vectors.copy()
        following = np.empty_like(vectors)
        for _ in range(steps):
            # In place, and a block at a time: on a large graph each of these tables is much of the memory.
            np.multiply((damping * scale**2)[:, None], smoothed, out=following)
            for start in range(0, len(vectors), BLOCK):
                following[start : start + BLOCK] += np.float32(1 - damping) * vectors[start : start + BLOCK]
            self._add_neighbours(smoothed, scale, np.float32(damping) * scale, following)
            smoothed, following = following, smoothed
        return smoothed

    def _add_neighbours(self, vectors: Floats, sent: Floats, received: Floats, sums: Floats) -> None:
        def run(start: int, stop: int) -> None:
            _add_rows(self.rows, vectors, sent, received, sums, start, stop)

        over_rows(self.rows.indptr, run, vectors.shape[1])

    def influence_on(self, node: int, steps: int) -> Floats:
        """Run a diffusion backwards, and return how much of each node's value arrives at this one."""
        adjacency = self.graph._replace(weights=self.rows.weights).matrix()
        here = np.zeros(self.graph.node_count)
        visits = np.zeros(self.graph.node_count)
        here[node] = 1
        for _ in range(steps):
            here[:] = np.asarray(adjacency @ (here * DAMPING * self.per_link))
            visits += here
        return visits * self.seed_weights()


@kernel
def _add_rows(rows: Rows, vectors: Floats, sent: Floats, received: Floats, sums: Floats, start: int, stop: int) -> None:
    indptr, indices, weights = rows
    for node in range(start, stop):
        for arc in range(indptr[node], indptr[node + 1]):
            prefetch(vectors, indices[min(arc + 4, len(indices) - 1)])
            other = indices[arc]
            factor = np.float32(weight_of(weights, arc) * sent[other] * received[node])
            for dimension in range(vectors.shape[1]):
                sums[node, dimension] += factor * vectors[other, dimension]
