"""What the sources that read features share."""

from ....core.compiled import Floats, Ints
from ....core.graph.scores import Table
from ..ridge import Ridge
from ..scopes import Block, Context, Fold
from ..vectors import describe_nodes, has_description
from .source import Source

RIDGE_SCALE = 5  # Brings a regression's output to the scale of the other features.


class FeatureSource(Source):
    """Its features are scaled by the columns' relevance, so that noise has little say however few values are known."""

    keeps_prior = True

    @classmethod
    def applies(cls, context: Context) -> bool:
        return has_description(context)

    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.described = fold.context.once(describe_nodes)


class View:
    """One way to see each node as a vector, with a regression from that to the known values of a fold."""

    def __init__(self, fold: Fold, vectors: Floats, penalty: float) -> None:
        present = fold.known.present()
        examples = vectors[present]
        self.vectors = vectors
        self.ridge = Ridge(examples, fold.known.matrix()[present], examples.T @ examples, penalty, centred=True)
        self.scale = RIDGE_SCALE * fold.context.once(describe_nodes).relevance

    def best(self, block: Block) -> Table:
        return self.ridge.best(self.vectors[block.nodes], block.fold.width)

    def scores(self, block: Block, candidates: Ints) -> Floats:
        return self.scale * self.ridge.scores(self.vectors[block.nodes], candidates)
