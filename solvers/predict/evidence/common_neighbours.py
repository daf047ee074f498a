"""The votes of known nodes that share a neighbour with this one, as papers do that cite the same work.

The model remembers them by that neighbour, so a new node needs only its own links.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from ....core.compiled import Mask
from ....core.graph.adjacency import row_of_each, row_sums
from ....core.graph.labels import BLANK
from ....core.graph.scores import Table, rows_of
from ..blocks import Block
from ..remembered import MOST_REMEMBERED, Remembered, in_order_of_fingerprint
from ..scopes import Context, Fold
from .source import Scores, Source

VOTES = Scores("two links away", log_share=1.0, amount=0.0, unit=0.1)


@dataclass(frozen=True)
class CommonNeighbours(Source):
    votes: Remembered  # For the nodes that most known ones are linked to.

    @classmethod
    def applies(cls, context: Context) -> bool:
        """Other jobs have the whole graph to go by."""
        return context.task.has_second_stage

    @classmethod
    def fitter(cls, context: Context) -> Callable[[Fold], Self]:
        task = context.task
        fingerprints = task.linked_fingerprints
        links = task.sharded.links(context.indexed)
        arrays = links.arc_weights() / context.weight_unit, links.indices, links.indptr
        by_neighbour = sparse.csr_array(arrays, shape=(len(context.indexed), len(fingerprints))).T.tocsr()
        counts = np.diff(by_neighbour.indptr)
        most_linked = np.lexsort((fingerprints, -counts))[: min(int(np.count_nonzero(counts)), MOST_REMEMBERED)]
        nodes = in_order_of_fingerprint(most_linked, fingerprints)
        rows = rows_of(by_neighbour[nodes])
        totals = row_sums(rows.indptr, rows.weights)
        shares = rows.reweighted(rows.weights / (totals[row_of_each(rows.indptr)] + 1))
        return lambda fold: cls(Remembered(fingerprints[nodes], fold.spread(shares, fold.seeds[context.indexed])))

    def covers(self, block: Block) -> Mask:
        return np.asarray(self.votes.around(block)["code"][:, 0] != BLANK)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {VOTES: self.votes.around(block)}
