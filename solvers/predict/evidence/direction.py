"""Votes along one-way links, each way apart: what a paper cites may tell more than what cites it."""

from dataclasses import dataclass

from ....core.graph.adjacency import INCOMING, OUTGOING
from ....core.graph.scores import Table
from ..blocks import Block
from .source import Scores, Source

WAYS = {Scores("outgoing links"): OUTGOING, Scores("incoming links"): INCOMING}


@dataclass(frozen=True)
class Direction(Source):
    def propose(self, block: Block) -> dict[Scores, Table]:
        weights = block.links.weights if len(block.links.weights) else 1.0
        return {
            scores: block.tables.product(
                block.links.reweighted(weights * (block.directions == way)), block.tables.seeds
            )
            for scores, way in WAYS.items()
        }
