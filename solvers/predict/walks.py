"""Random walks on the graph, and the diffusion of values along them."""

import numpy as np

from ...core.compiled import Floats
from ...core.graph.adjacency import Graph
from ..scores import Table, diffuse, reciprocal, rows_of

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
