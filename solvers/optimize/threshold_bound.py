"""The relaxation of SoftMHV and HardMHV: each open node is a net that can spare some of its neighbours."""

from functools import cached_property

import numpy as np
from scipy import sparse

from ...core.compiled import Ints
from ...core.graph.adjacency import row_of_each
from ...core.graph.labels import BLANK
from .colour_groups import anchored_to_groups, balanced_groups, heaviest_of_each
from .nets import Nets
from .open_nodes import OpenNodes
from .part import whole_bound
from .relaxation import Relaxation, colours_that_fit

WIDEST_NET = 64  # Wider ones cost much, and can spare so many that they seldom conflict. They count as happy.
FIRST_GROUPS = 12  # Few groups of colours converge soon. Once they have, more of them can bound better.
CONVERGED = 0.03  # The share of the gap that more steps could still close.
MIX_STEP = 3.0  # Most shares never leave their first member, so the mix can take longer steps than they do.


class ThresholdBound:
    def __init__(self, problem: OpenNodes, stop: Ints) -> None:
        self.problem = problem
        self.stop = stop
        self.nodes = problem.open[problem.graph.degrees()[problem.open] < WIDEST_NET]
        self.granted = problem.won + len(problem.open) - len(self.nodes)
        self.frequencies = np.bincount(problem.known[problem.known != BLANK]).astype(float)
        self.groups = balanced_groups(self.frequencies, FIRST_GROUPS)
        self.relaxation: Relaxation | None = None
        self.bound = float(self.granted + len(self.nodes))
        self.reachable = 0.0  # The relaxation's own value, below which these groups cannot bring the bound.

    def worth_tightening(self, value: float, bound: float) -> bool:
        """Go on to more groups if these have converged, and say whether the bound can still fall."""
        if self.granted >= bound - CONVERGED * (bound - value):
            return False
        if self.reachable < bound - CONVERGED * (bound - value):
            return True
        if self.groups.max() + 1 >= self._most_groups:
            return False
        self.groups = balanced_groups(self.frequencies, 4 * (int(self.groups.max()) + 1))
        self.relaxation, self.reachable = None, 0.0
        return True

    def tighten(self, colours: Ints, steps: float, random: np.random.Generator) -> Ints:
        """Lower `bound`, and return a colouring that the relaxation suggests."""
        if self.relaxation is None:
            self.groups = balanced_groups(self.frequencies, min(int(self.groups.max()) + 1, self._most_groups))
            self.relaxation = self._relax(colours)
        self.relaxation.improve(steps, self.stop)
        self.bound = min(self.bound, whole_bound(self.granted + self.relaxation.bound()))
        self.reachable = self.granted + self.relaxation.fractional_value()
        return self.rounded(random, colours)

    def rounded(self, random: np.random.Generator, colours: Ints) -> Ints:
        """Round the relaxation. A node that it leaves in the group of its colour in `colours` keeps that colour."""
        if self.relaxation is None:
            return colours
        chosen = self.relaxation.rounded(random)
        stays = (self.problem.known != BLANK) | (chosen == self.groups[colours])
        return np.where(stays, colours, heaviest_of_each(self.groups, self.frequencies)[chosen])

    @cached_property
    def _nets(self) -> Nets:
        """Each node's net is itself, then its blank neighbours. A known node is a member of its own net alone."""
        known = self.problem.known
        rows = self.problem.graph.take(self.nodes)
        is_blank = known[rows.indices] == BLANK
        blanks = np.bincount(row_of_each(rows.indptr)[is_blank], minlength=len(self.nodes))
        indptr = np.append(0, np.cumsum(blanks + 1))
        members = np.insert(rows.indices[is_blank], indptr[:-1] - np.arange(len(self.nodes)), self.nodes)
        return Nets(indptr, members, np.ones(len(self.nodes)), known[self.nodes], len(known))

    @cached_property
    def _most_groups(self) -> int:
        return min(int(np.count_nonzero(self.frequencies)), colours_that_fit(self._nets))

    def _relax(self, colours: Ints) -> Relaxation:
        nets, groups = self._nets, self.groups
        blanks = (nets.sizes() - 1).astype(np.int16)[:, None]
        spares = np.minimum(self._support() + blanks - self.problem.needs[self.nodes, None].astype(np.int16), blanks)
        return Relaxation(anchored_to_groups(nets, groups), int(groups.max()) + 1, groups[colours], spares, MIX_STEP)

    def _support(self) -> Ints:
        """Return nodes by groups: the most known neighbours that the node has in any one colour of the group."""
        rows = self.problem.graph.take(self.nodes)
        owners, around = row_of_each(rows.indptr), self.problem.known[rows.indices]
        own = self._nets.anchors[owners]
        counts = (around != BLANK) & ((own == BLANK) | (own == around))
        shape = len(self.nodes), len(self.groups)
        votes = sparse.coo_array((np.ones(counts.sum(), np.int16), (owners[counts], around[counts])), shape=shape)
        votes.sum_duplicates()
        support = np.zeros((len(self.nodes), self.groups.max() + 1), np.int16)
        np.maximum.at(support, (votes.row, self.groups[votes.col]), votes.data)
        return support
