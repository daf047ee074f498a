"""What counts as happy, and how happy a colouring is."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..core.compiled import Floats, Ints, Mask, kernel, over_rows, prefetch
from ..core.graph.adjacency import Graph, weight_of
from ..core.graph.labels import BLANK, Labels, labels_from
from ..core.graph.sharded import Shard, ShardedGraph

TOLERANCE = 1e-9  # Relative. Sums of fractional weights that differ by less count as equal.


@dataclass(frozen=True)
class Objective:
    """`mhe` sums the weight of agreeing links. The others count the nodes with enough agreeing neighbours."""

    name: str
    rho: float = 0.5
    q: int = 2

    @property
    def counts_links(self) -> bool:
        return self.name == "mhe"

    @property
    def has_threshold(self) -> bool:
        return self.name in ("soft", "hard")

    def needs(self, degrees: Ints) -> Ints:
        """Return how many neighbours must agree for a node of each degree to be happy.

        >>> Objective("soft", rho=0.28).needs(np.array([25]))
        array([7])
        """
        if self.name == "hard":
            return np.full(len(degrees), self.q, np.int64)
        if self.name == "soft":
            # Exact arithmetic on the decimal that the user wrote: in floating point, 0.28 × 25 exceeds 7.
            rho = Fraction(str(max(self.rho, 1e-9))).limit_denominator(10**9)
            return -(-degrees.astype(np.int64) * rho.numerator // rho.denominator)
        return degrees.astype(np.int64)


class Agreement(NamedTuple):
    """For each node: its neighbours that agree, and those that are left out because one end is blank."""

    agreeing: Ints
    agreeing_weight: Floats
    left_out: Ints
    counted_weight: Floats

    def happiness(self) -> Floats:
        share = np.ones(len(self.agreeing))
        return np.divide(self.agreeing_weight, self.counted_weight, share, where=self.counted_weight > 0)

    def happy(self, graph: Graph | ShardedGraph, objective: Objective) -> Mask:
        return self.agreeing >= objective.needs(graph.degrees() - self.left_out)

    def value(self, graph: Graph | ShardedGraph, objective: Objective) -> float:
        if objective.counts_links:
            return float(self.agreeing_weight.sum() / 2)
        return float(np.count_nonzero(self.agreeing >= objective.needs(graph.degrees())))


def agreement(graph: Graph | ShardedGraph, labels: Labels) -> Agreement:
    """Compare linked nodes. Two lists agree when they share a value; two blanks count as coloured alike."""
    return (ShardedGraph.of(graph) if isinstance(graph, Graph) else graph).shards.by_node(_agreement_in, labels)


def _agreement_in(shard: Shard, labels: Labels) -> Agreement:
    size = len(shard.nodes)
    tally = Agreement(np.zeros(size, np.int32), np.zeros(size), np.zeros(size, np.int32), np.zeros(size))
    first = np.where(labels.present(), np.append(labels.codes, np.int32(BLANK))[labels.indptr[:-1]], BLANK)
    has_lists = bool(labels.sizes().max(initial=0) > 1)
    graph = shard.graph
    over_rows(graph.indptr, lambda *ends: _compare(graph, shard.nodes, labels, first, has_lists, tally, *ends))
    return tally


def colour_agreement(graph: Graph, colours: Ints) -> Agreement:
    """Compare linked nodes that have one colour each. `colours` is (nodes,), and may hold BLANK."""
    return agreement(graph, labels_from(colours, int(colours.max(initial=0)) + 1))


def value_of(graph: Graph, objective: Objective, colours: Ints) -> float:
    return colour_agreement(graph, colours).value(graph, objective)


@kernel
def _compare(
    graph: Graph, nodes: Ints, labels: Labels, first: Ints, has_lists: bool, tally: Agreement, start: int, stop: int
) -> None:
    indptr, indices, weights, _ = graph
    agreeing, agreeing_weight, left_out, counted_weight = tally
    rows, codes, value_count = labels
    held_by = np.full(value_count, -1, np.int32)
    for row in range(start, stop):
        node = nodes[row]
        for entry in range(rows[node], rows[node + 1]):
            held_by[codes[entry]] = node
        for arc in range(indptr[row], indptr[row + 1]):
            prefetch(first, indices[min(arc + 16, len(indices) - 1)])
            other = indices[arc]
            if (first[node] == BLANK) != (first[other] == BLANK):
                left_out[row] += 1
                continue
            agrees = first[node] == first[other]
            if has_lists and not agrees:
                for entry in range(rows[other], rows[other + 1]):
                    agrees |= held_by[codes[entry]] == node
            counted_weight[row] += weight_of(weights, arc)
            agreeing[row] += agrees
            agreeing_weight[row] += weight_of(weights, arc) * agrees
