"""The experiment in the paper's introduction: take the commonest known values of a small community."""

import numpy as np

from ...core.compiled import Ints
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK, Labels
from ...core.graph.reach import UNREACHED, nearest_known
from ...core.graph.scores import best_of, matrix_of, rows_of, spread, step, table_of

COMMUNITY_SIZE = 32
WALK_STEPS = 3
DAMPING = 0.85


def community(graph: Graph, known: Labels, width: int) -> Ints:
    """Rank the values of each node's community by how many members have them, the closer first on a tie.

    The paper leaves open how to find a community. Here it is the nodes that a short random walk
    visits most, and the nearest known node. O(links × COMMUNITY_SIZE).
    """
    nodes = np.arange(graph.node_count)
    carry = DAMPING / np.maximum(graph.strengths(), 1e-30)
    visits = starts = table_of(nodes[:, None])
    for _ in range(WALK_STEPS):
        visits = step(rows_of(graph), visits, carry, starts, COMMUNITY_SIZE - 1, len(nodes))
    nearest = nearest_known(graph, known.present())
    absent = (nearest != UNREACHED) & (visits["code"] != nearest[:, None]).all(axis=1)
    members = np.column_stack([visits["code"], np.where(absent, nearest, BLANK)])
    say = 1 - np.arange(COMMUNITY_SIZE) / (2 * COMMUNITY_SIZE**2)
    counts = spread(rows_of(matrix_of(table_of(members, say), len(nodes))), best_of(known.matrix(), 64), width)
    return counts["code"].copy()
