"""The paper's upper bounds, from the proofs for Greedy-MHV and Division-MHE."""

import numpy as np

from ...core.compiled import Ints
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
from ...core.graph.sharded import Shard, ShardedGraph
from ..objectives import Objective
from .votes import count_votes


def paper_bound(graph: Graph | ShardedGraph, objective: Objective, known: Ints) -> float:
    """Return |H| + |P| + |L_P|, the nodes that can still be happy, or for MHE W_org + W' + W''. O(n + m)."""
    sharded = ShardedGraph.of(graph) if isinstance(graph, Graph) else graph
    return sum(sharded.shards.map(_bound_in, objective, known))


def _bound_in(shard: Shard, objective: Objective, known: Ints) -> float:
    own = known[shard.nodes]
    votes = count_votes(shard.graph, known, objective.counts_links, own)
    if not objective.counts_links:
        return float(np.count_nonzero(votes.support + votes.blank >= objective.needs(shard.graph.degrees())))
    blank = own == BLANK
    return float(votes.support[~blank].sum() / 2 + votes.support[blank].sum() + votes.blank[blank].sum() / 2)
