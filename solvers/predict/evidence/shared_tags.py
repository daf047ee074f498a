"""For lists: the values of the known nodes that share a tag or a category, such as an author or a venue."""

from dataclasses import dataclass
from typing import Self

from ....core.graph.scores import Table, best_of, rows_of
from ..blocks import Block
from ..scopes import Context, Fold
from .source import FeatureSource, Scores

VOTES = Scores("shared tags", log_share=0.3, amount=0.3, unit=0.1)


@dataclass(frozen=True)
class SharedTags(FeatureSource):
    by_tag: Table

    @classmethod
    def applies(cls, context: Context) -> bool:
        return super().applies(context) and context.task.is_list and context.features.terms.nnz > 0

    @classmethod
    def fit(cls, fold: Fold) -> Self:
        present = fold.known.present()
        holders = fold.context.features.terms[present].T.tocsr()
        by_tag = best_of((holders @ fold.known.matrix()[present]).tocsr(), fold.width)
        by_tag["score"] *= fold.context.encoder.relevance / (holders.sum(axis=1)[:, None] + 1)
        return cls(by_tag)

    def propose(self, block: Block) -> dict[Scores, Table]:
        return {VOTES: block.tables.product(rows_of(block.features.terms[block.nodes]), self.by_tag)}
