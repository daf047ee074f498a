"""Votes along one-way links, each way apart: what a paper cites may tell more than what cites it."""

from ....core.graph.adjacency import INCOMING, OUTGOING, entries_of
from ...scores import Table, spread
from ..scopes import Block
from .source import Scores, Source

WAYS = {Scores("outgoing links"): OUTGOING, Scores("incoming links"): INCOMING}


class Direction(Source):
    def propose(self, block: Block) -> dict[Scores, Table]:
        graph = self.fold.context.task.graph
        directions = graph.directions[entries_of(graph.indptr, block.nodes)[1]]
        weights = block.links.weights if len(block.links.weights) else 1.0
        return {
            scores: spread(block.links.reweighted(weights * (directions == way)), self.fold.seeds, self.fold.width)
            for scores, way in WAYS.items()
        }
