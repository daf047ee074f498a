"""SoftMHV and HardMHV without the nodes whose happiness is already decided."""

import numpy as np

from ...core.compiled import Ints, Mask
from ...core.graph.adjacency import Graph, entries_of
from ...core.graph.labels import BLANK
from ..objectives import Objective, colour_agreement
from ..paper.votes import count_votes
from .moves import fuse
from .nets import Nets, nets_of

NEVER = 2**30


class OpenNodes:
    """The nodes whose happiness is still open. The others' terms are dropped, though their colours count."""

    def __init__(self, graph: Graph, objective: Objective, known: Ints) -> None:
        self.graph = graph
        self.known = known
        needs = objective.needs(graph.degrees())
        votes = count_votes(graph, known, weighted=False)
        certain = (needs == 0) | ((known != BLANK) & (votes.support >= needs))
        self.open = np.flatnonzero(~certain & (votes.support + votes.blank >= needs))
        self.won = int(certain.sum())
        self.needs = np.full(len(needs), NEVER)
        self.needs[self.open] = needs[self.open]
        around = nets_of(graph, Objective("mhv"))
        indptr, pins = entries_of(around.indptr, self.open)
        self.around = Nets(
            indptr, around.members[pins], around.weights[self.open], around.anchors[self.open], len(known)
        )
        self.nets = self.around.keeping(known[self.around.members] == BLANK)
        self.movable = np.flatnonzero(
            (np.bincount(self.nets.members, minlength=len(known)) > 0) & (graph.degrees() > 0)
        )

    def agreeing(self, colours: Ints) -> Ints:
        return colour_agreement(self.graph, colours).agreeing

    def happy(self, colours: Ints) -> Mask:
        return (self.agreeing(colours) >= self.needs)[self.open]

    def adopt(self, colours: Ints, offer: Ints) -> None:
        colours[:] = fuse(self.nets, colours, offer, self.happy(offer).astype(float) - self.happy(colours))
