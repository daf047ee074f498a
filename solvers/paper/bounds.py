"""The paper's upper bounds, from the proofs for Greedy-MHV and Division-MHE."""

import numpy as np

from ...core.compiled import Ints
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
from ..objectives import Objective
from .votes import count_votes


def paper_bound(graph: Graph, objective: Objective, known: Ints) -> float:
    """Return |H| + |P| + |L_P|, the nodes that can still be happy, or for MHE W_org + W' + W''. O(n + m)."""
    votes = count_votes(graph, known, weighted=objective.counts_links)
    if not objective.counts_links:
        return float(np.count_nonzero(votes.support + votes.blank >= objective.needs(graph.degrees())))
    blank = known == BLANK
    return float(votes.support[~blank].sum() / 2 + votes.support[blank].sum() + votes.blank[blank].sum() / 2)
