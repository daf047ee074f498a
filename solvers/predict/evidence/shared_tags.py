"""For lists: the values of the known nodes that share a tag or a category, such as an author or a venue."""

from ....core.graph.scores import Table, best_of, rows_of
from ..scopes import Block, Context, Fold
from ..vectors import describe_nodes
from .feature_source import FeatureSource
from .source import Scores

VOTES = Scores("shared tags", log_share=0.3, amount=0.3, unit=0.1)


class SharedTags(FeatureSource):
    @classmethod
    def applies(cls, context: Context) -> bool:
        return super().applies(context) and context.task.is_list and context.once(describe_nodes).terms.nnz > 0

    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.tags = self.described.terms
        present = fold.known.present()
        holders = self.tags[present].T.tocsr()
        self.by_tag = best_of((holders @ fold.known.matrix()[present]).tocsr(), fold.width)
        self.by_tag["score"] *= self.described.relevance / (holders.sum(axis=1)[:, None] + 1)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {VOTES: self.fold.spread(rows_of(self.tags[block.nodes]), self.by_tag)}
