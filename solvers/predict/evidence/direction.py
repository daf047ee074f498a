"""Votes along one-way links, each way apart: what a paper cites may tell more than what cites it."""

from ....core.graph.adjacency import INCOMING, OUTGOING
from ....core.graph.scores import Table
from ..scopes import Block
from .source import Scores, Source

WAYS = {Scores("outgoing links"): OUTGOING, Scores("incoming links"): INCOMING}


class Direction(Source):
    def propose(self, block: Block) -> dict[Scores, Table]:
        weights = block.links.weights if len(block.links.weights) else 1.0
        return {
            scores: self.fold.spread(block.links.reweighted(weights * (block.directions == way)), self.fold.seeds)
            for scores, way in WAYS.items()
        }
