"""Whether the known nodes lie in patches, which makes a test on single held-out nodes too easy for any algorithm."""

import numpy as np

from ....core.compiled import Ints, Mask
from ....core.graph.adjacency import row_of_each
from ....core.graph.sharded import ShardedGraph
from ...task import Task

SAMPLE = 20_000
ENOUGH_KNOWN = 20
FURTHER = 0.25  # How much larger a share of the blanks than of the known nodes must lack a known neighbour.
SIGNIFICANCE = 4  # In standard errors.


def lie_in_patches(task: Task) -> bool:
    """Say whether blanks lie clearly further from known values than the known nodes do from one another."""
    present = task.known.present()
    is_linked = task.sharded.degrees() > 0
    known = np.flatnonzero(task.is_given & is_linked)
    if len(known) < ENOUGH_KNOWN:
        return False
    near_known = _share_beside(task.sharded, known, present)

    def lie_further(blanks: Mask) -> bool:
        near = _share_beside(task.sharded, np.flatnonzero(blanks), present) if blanks.any() else 1.0
        return bool(near_known - near > max(FURTHER, SIGNIFICANCE * np.sqrt(near * (1 - near) / len(known))))

    # The first test needs no search of the graph, and mostly settles it.
    return lie_further(is_linked & ~present) and lie_further(task.reached & ~present)


def _share_beside(graph: ShardedGraph, nodes: Ints, known: Mask) -> float:
    """Return the share of these nodes that have a known neighbour."""
    indptr, neighbours, *_ = graph.links(nodes[:: max(len(nodes) // SAMPLE, 1)])
    return len(np.unique(row_of_each(indptr)[known[neighbours]])) / (len(indptr) - 1)
