"""Evidence from the links: votes, diffusions, happy links, and which values tend to be adjacent."""

import numpy as np

from ..compiled import Floats, Ints, in_parallel
from ..graph.adjacency import INCOMING, OUTGOING, Graph, entries_of
from ..graph.labels import BLANK, Labels
from ..graph.reach import UNREACHED, nearest_known
from ..tables import NEGLIGIBLE, Table, best_of, diffuse, matrix_of, rows_of, spread, table_of
from .effort import Effort

DAMPING = 0.99
SHORT_STEPS = 3
CLIMB_DAMPING = 0.8
HUB_DISCOUNT = 0.75  # Between Zhou and others' diffusion (0.5) and personalised PageRank (1).
SAMPLE = 200_000  # Nodes that are enough for a statistic of the whole graph.
CHUNK = 100_000


def reciprocal(numbers: Floats | Ints) -> Floats:
    return np.divide(1, numbers, out=np.zeros(numbers.shape, np.float32), where=numbers > NEGLIGIBLE)


class Walks:
    """The graph as random walks see it. Weights are scaled to a mean of 1, so their unit does not matter."""

    def __init__(self, graph: Graph) -> None:
        unit = graph.weights.mean() if graph.weights.any() else 1.0
        self.graph = graph
        self.rows = rows_of(graph).reweighted(graph.weights / unit)
        self.per_link = reciprocal(graph.strengths() / unit)

    def voices(self) -> Floats:
        """Return how loudly each node's own value enters a diffusion. The cap stops a faint link from shouting."""
        return np.asarray(np.minimum(self.per_link, 100) ** HUB_DISCOUNT)

    def diffuse(self, seeds: Table, steps: int, width: int, start: Table | None = None) -> Table:
        sources = seeds.copy()
        sources["score"] *= self.voices()[:, None]
        return diffuse(self.rows, sources, DAMPING * self.per_link, steps, width, start)


class LinkEvidence:
    """Diffusions run once over the whole graph. The cheaper tables are made for the nodes asked about."""

    def __init__(self, walks: Walks, known: Labels, effort: Effort) -> None:
        self.graph, self.rows, self.width = walks.graph, walks.rows, effort.width
        self.seeds = best_of(known.matrix(), self.width)
        self.nearest = nearest_known(self.graph, known.present())
        self.reached = self.nearest != UNREACHED
        self.short = walks.diffuse(self.seeds, SHORT_STEPS, self.width)
        self.long = walks.diffuse(self.seeds, effort.steps - SHORT_STEPS, self.width, self.short)
        self.mass = self._mass(known.value_count)
        self.guesses = self._guess(effort.guess_width)
        self.climbed = diffuse(
            self.rows, self.guesses, CLIMB_DAMPING * walks.per_link, effort.climbs, effort.guess_width
        )
        self.one_hop = spread(self.rows, self.seeds, self.width)
        self.one_hop["score"] *= walks.per_link[:, None]
        self.adjacent = self._adjacent_values(known)

    def tables(self, nodes: Ints) -> dict[str, Table]:
        rows = self.rows.take(nodes)
        directions = self.graph.directions[entries_of(self.graph.indptr, nodes)[1]]
        weights = rows.weights if len(rows.weights) else 1.0
        outgoing, incoming = (rows.reweighted(weights * (directions == way)) for way in (OUTGOING, INCOMING))
        votes = spread(rows, self.seeds, self.width)
        nearest = np.where(self.reached[nodes, None], self.seeds[self.nearest[nodes]]["code"], BLANK)
        long = self.long.take(nodes, axis=0)
        return {
            "neighbours": votes,
            "outgoing links": spread(outgoing, self.seeds, self.width),
            "incoming links": spread(incoming, self.seeds, self.width),
            "two links away": spread(rows, self.one_hop, self.width),
            "short diffusion": self.short.take(nodes, axis=0),
            "long diffusion": long,
            "centred diffusion": self._centred(long),
            "happy links": spread(rows, self.guesses, self.width),
            "happy region": spread(rows, self.climbed, self.width),
            "adjacent values": spread(rows_of(matrix_of(votes, len(self.mass))), self.adjacent, self.width),
            "nearest known": table_of(nearest),
        }

    def _mass(self, value_count: int) -> Floats:
        """Return how much of the diffusion each value holds, relative to the largest."""
        mass = np.zeros(value_count + 1)
        for start in range(0, len(self.long), CHUNK):
            entries = self.long[start : start + CHUNK].ravel()
            mass += np.bincount(entries["code"] + 1, entries["score"], len(mass))
        return np.maximum(mass[1:] / max(mass.max(), 1e-12), 1e-4).astype(np.float32)

    def _centred(self, table: Table) -> Table:
        """Hold back the big values, which otherwise flood a dense graph."""
        return table_of(table["code"], table["score"] / np.sqrt(self.mass)[table["code"]])

    def _guess(self, width: int) -> Table:
        """Commit each blank, softly, to its likeliest values. Links can then be counted as happy or not."""
        guesses = np.empty((len(self.long), width), self.long.dtype)

        def commit(start: int) -> None:
            part = slice(start, start + CHUNK)
            known = self.seeds[part]["code"][:, 0] != BLANK
            rows = self._centred(self.long[part])
            rows[known] = np.array((BLANK, 0), rows.dtype)
            rows[known, : self.seeds.shape[1]] = self.seeds[part][known]
            rows["score"] = (rows["score"] * reciprocal(rows["score"].sum(axis=1, keepdims=True))) ** 3
            rows["score"] *= reciprocal(rows["score"].sum(axis=1, keepdims=True))
            guesses[part] = best_of(matrix_of(rows, len(self.mass)), width, pad=True)

        in_parallel(commit, range(0, len(guesses), CHUNK))
        return guesses

    def _adjacent_values(self, known: Labels) -> Table:
        """Return for each value the share of its known neighbours that have each value."""
        nodes = np.flatnonzero(known.present())[:SAMPLE]
        votes = matrix_of(spread(self.rows.take(nodes), self.seeds, self.width), known.value_count)
        pairs = spread(rows_of(votes.T.tocsr()), self.seeds[nodes], self.width)
        pairs["score"] /= pairs["score"].sum(axis=1, keepdims=True) + 2  # A link or two is weak evidence.
        return pairs
