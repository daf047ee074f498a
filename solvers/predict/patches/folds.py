"""Holding out whole patches.

Held-out nodes should be as hard as the real blanks. Where the known nodes lie in patches, one that is held out alone
has known neighbours as no blank does, so whole patches go: block cross-validation (Roberts and others, 2017).
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph

from ....core.compiled import Ints, Mask
from ....core.graph.adjacency import build_graph, row_of_each
from ....core.graph.reach import UNREACHED, nearest_known
from ....core.graph.sharded import ShardedGraph
from ....core.sampling import marked, uniform_draws
from ...task import Task
from ..effort import Effort
from .detection import lie_in_patches

NEAR_ENOUGH = 0.6  # The mean distance of held-out nodes from known ones, as a share of the blanks'.
FEWER_FOLDS = 4, 2
EXAMPLES_A_PATCH = 30  # The nodes of a patch err together, and teach as much as this many would alone.


class Patches(NamedTuple):
    folds: list[Ints]  # The nodes of each.
    patch_of: Ints  # (nodes,): a number for each patch, at the known nodes.
    is_like_blanks: bool  # Whether held-out nodes lie about as far from known values as the blanks do.

    def example_weight(self, nodes: Ints) -> float:
        """Return how much of an independent example each of these held-out nodes is."""
        return min(EXAMPLES_A_PATCH * len(np.unique(self.patch_of[nodes])) / len(nodes), 1) if len(nodes) else 1


def find_patches(task: Task, effort: Effort) -> Patches | None:
    """Return None if the known nodes are spread among the blanks. Folds grow until they lie as far away as those."""
    if not lie_in_patches(task):
        return None
    present = task.known.present()
    known = np.flatnonzero(task.is_given)
    wanted = NEAR_ENOUGH * _mean_distance(task.sharded, present, np.flatnonzero(~present))
    for count in effort.folds, *FEWER_FOLDS:
        patches = _cut_into_patches(task, known, count)
        fold_of = _shared_out(patches, count)
        folds = [known[fold_of == fold] for fold in np.unique(fold_of)[: effort.folds_run]]
        distances = [_mean_distance(task.sharded, present & ~marked(fold, present), fold) for fold in folds]
        if is_like_blanks := bool(np.mean(distances) >= wanted):
            break
    patch_of = np.zeros(len(present), np.int32)
    patch_of[known] = patches
    return Patches(folds, patch_of, is_like_blanks)


def _mean_distance(graph: ShardedGraph, known: Mask, nodes: Ints) -> float:
    distances = graph.distances_from(known)[nodes]
    return float(distances[distances != UNREACHED].mean()) if (distances != UNREACHED).any() else 0.0


def _cut_into_patches(task: Task, known: Ints, count: int) -> Ints:
    """Number the known nodes by their connected piece. A piece larger than a fold is cut up around random centres."""
    place = np.full(task.sharded.node_count, -1, np.int32)
    place[known] = np.arange(len(known))
    indptr, neighbours, *_ = task.sharded.links(known)
    ends = place[neighbours]
    among = build_graph(len(known), row_of_each(indptr)[ends >= 0], ends[ends >= 0])
    pieces = csgraph.connected_components(among.matrix(), directed=False)[1]
    order = np.lexsort((uniform_draws(task.fingerprints[known], task.seed), pieces))
    rank = np.empty(len(known), np.int64)
    rank[order] = np.arange(len(known)) - np.searchsorted(pieces[order], pieces[order])
    is_centre = rank < np.maximum(np.round(np.bincount(pieces)[pieces] * count / len(known)), 1)
    return np.unique(nearest_known(among, is_centre), return_inverse=True)[1]


def _shared_out(patches: Ints, count: int) -> Ints:
    """Deal the patches to the folds, the largest first, and return each node's fold."""
    rank = np.argsort(np.argsort(-np.bincount(patches), kind="stable"))
    return np.asarray(rank[patches] % count)
