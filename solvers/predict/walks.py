"""Random walks on the graph, and the diffusion of values along them."""

import numpy as np

from ...core.compiled import Floats, kernel, over_rows, prefetch
from ...core.graph.adjacency import weight_of
from ...core.graph.scores import NO_CARRY, NO_TABLE, Rows, Table, columns_in, reciprocal, rows_of, step
from ...core.graph.sharded import Shard, ShardedGraph

BLOCK = 8_192
DAMPING = 0.99
HUB_DISCOUNT = 0.75  # Between the diffusion of Zhou and others (2004), at 0.5, and personalised PageRank, at 1.


def mean_weight(graph: ShardedGraph) -> float:
    """Weights are divided by this, so that their unit does not matter."""
    total = float(graph.strengths().sum()) if graph.is_weighted else 0
    return total / (2 * graph.link_count) if total else 1.0


class Walks:
    """Each step is one pass over the shards. Only the table that it spreads has to travel to them."""

    def __init__(self, graph: ShardedGraph) -> None:
        unit = mean_weight(graph)
        self.graph = graph if unit == 1 else ShardedGraph(graph.shards.derive(_scaled, unit))
        self.per_link = reciprocal(graph.strengths() / unit)  # (nodes,)

    def seed_weights(self) -> Floats:
        """Return the (nodes,) weight with which a node's own value enters a diffusion, capped for faint links."""
        return np.asarray(np.minimum(self.per_link, 100) ** HUB_DISCOUNT)

    def spread(self, table: Table, width: int) -> Table:
        """Return the weighted sum of each node's neighbours' rows."""
        return self.graph.shards.by_node(_step, table, width, columns_in(table), own=(NO_CARRY, NO_TABLE))

    def propagate(self, seeds: Table, carry: Floats, steps: int, width: int, start: Table | None = None) -> Table:
        """Repeat `scores = seeds + carry × (links @ scores)`, starting from `start` or else the seeds."""
        scores = seeds if start is None else start
        columns = columns_in(seeds)
        for _ in range(steps):
            scores = self.graph.shards.by_node(_step, scores, width, columns, own=(carry, seeds))
        return scores

    def diffuse(self, seeds: Table, steps: int, width: int, start: Table | None = None) -> Table:
        sources = seeds.copy()
        sources["score"] *= self.seed_weights()[:, None]
        return self.propagate(sources, DAMPING * self.per_link, steps, width, start)

    def sum_neighbours(self, vectors: Floats) -> Floats:
        """Return the weighted sum of each node's neighbours' rows of (nodes, dimensions) `vectors`."""
        ones = np.ones(len(vectors), np.float32)
        return self.graph.shards.by_node(_add_neighbours, vectors, ones, own=(ones, np.zeros_like(vectors)))

    def smooth(self, vectors: Floats, damping: float, steps: int) -> Floats:
        """Repeat `smoothed = (1 − damping) × vectors + damping × Â @ smoothed`.

        Â is the adjacency matrix with self links, divided on both sides by the roots of the degrees.
        """
        scale = np.sqrt(1 / (reciprocal(self.per_link) + 1))
        smoothed = vectors.copy()
        own = np.empty_like(smoothed)
        for _ in range(steps):
            # In place, and a block at a time: on a large graph each of these tables is much of the memory.
            np.multiply((damping * scale**2)[:, None], smoothed, out=own)
            for start in range(0, len(vectors), BLOCK):
                own[start : start + BLOCK] += np.float32(1 - damping) * vectors[start : start + BLOCK]
            following = self.graph.shards.by_node(_add_neighbours, smoothed, scale, own=(damping * scale, own))
            smoothed, own = following, smoothed
        return smoothed

    def influence_on(self, node: int, steps: int) -> Floats:
        """Run a diffusion backwards, and return how much of each node's value arrives at this one."""
        here = np.zeros((self.graph.node_count, 1), np.float32)
        visits = np.zeros(self.graph.node_count)
        here[node] = 1
        for _ in range(steps):
            here = self.sum_neighbours(here * (DAMPING * self.per_link)[:, None])
            visits += here[:, 0]
        return visits * self.seed_weights()


def _scaled(shard: Shard, unit: float) -> Shard:
    return shard.with_graph(shard.graph._replace(weights=shard.graph.weights / unit).frozen())


def _step(shard: Shard, carry: Floats, seeds: Table, table: Table, width: int, columns: int) -> Table:
    return step(rows_of(shard.graph), table, carry, seeds, width, columns)


def _add_neighbours(shard: Shard, received: Floats, sums: Floats, vectors: Floats, sent: Floats) -> Floats:
    rows = rows_of(shard.graph)
    over_rows(rows.indptr, lambda *ends: _add_rows(rows, vectors, sent, received, sums, *ends), vectors.shape[1])
    return sums


@kernel
def _add_rows(rows: Rows, vectors: Floats, sent: Floats, received: Floats, sums: Floats, start: int, stop: int) -> None:
    indptr, indices, weights = rows
    for row in range(start, stop):
        for arc in range(indptr[row], indptr[row + 1]):
            prefetch(vectors, indices[min(arc + 4, len(indices) - 1)])
            other = indices[arc]
            factor = np.float32(weight_of(weights, arc) * sent[other] * received[row])
            for dimension in range(vectors.shape[1]):
                sums[row, dimension] += factor * vectors[other, dimension]
