"""A regression on the node's own features or words. It needs no link."""

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.scores import Table
from ..reduction import unit_rows
from ..scopes import Block, Context, Fold
from ..vectors import describe_nodes
from .feature_source import FeatureSource, View
from .source import Feature, Scores

NAME = "own features"
PROPOSED = Scores(NAME, share=None)
ALL = Feature(NAME, "all components", prior=0.1)
MAIN = Feature(NAME, "main components", prior=0.1)
MAIN_COMPONENTS = 48  # With few known values, a small regression does better.
PENALTY = 2.0


class OwnFeatures(FeatureSource):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.all = View(fold, self.described.vectors, PENALTY)
        self.main = View(fold, fold.context.once(_main_components), PENALTY)

    def covers(self, block: Block) -> Mask:
        return self.described.present[block.nodes]

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {PROPOSED: self.all.best(block)}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        return {ALL: self.all.scores(block, candidates), MAIN: self.main.scores(block, candidates)}


def _main_components(context: Context) -> Floats:
    return unit_rows(context.once(describe_nodes).vectors[:, :MAIN_COMPONENTS].copy())
