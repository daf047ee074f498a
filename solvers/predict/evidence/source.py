"""What an evidence source is, and how it declares its features."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.scores import Table
from ..blocks import Block
from ..features.encoding import has_vectors
from ..scopes import Context, Fold


class Feature(NamedTuple):
    """One number for each node and candidate, scaled so that a typical one is about 1."""

    source: str  # The name that `explain` shows. Features with one name gain or lose trust together.
    aspect: str
    prior: float = 0.0  # Its weight before any held-out value is seen.
    fallback: float = 0.0  # Its weight on a graph where all evidence turns out to be useless.
    is_intercept: bool = False
    freedom: float = 1.0  # How far the fit may move its weight alone, relative to the usual.


@dataclass(frozen=True)
class Scores:
    """A score table that proposes candidates, and the prior weight of each feature that is read off it.

    A feature whose prior is None is left out.
    """

    source: str
    share: float | None = 0.0  # The candidate's share of its row.
    log_share: float | None = None
    amount: float | None = None  # The logarithm of the score itself,
    unit: float = 1.0  # in this unit.


class Source:
    """One kind of evidence, as fitted on one fold. A subclass is a dataclass of what it has learnt.

    A local source keeps only tables of bounded size, so it can be saved, and can judge the nodes of any graph.
    """

    is_local: ClassVar[bool] = True
    keeps_prior: ClassVar[bool] = False  # Even where another source takes over.

    @classmethod
    def applies(cls, context: Context) -> bool:
        return True

    @classmethod
    def fitter(cls, context: Context) -> Callable[[Fold], "Source"]:
        """Override this in place of `fit` to do work that uses no value once for all folds."""
        return cls.fit

    @classmethod
    def fit(cls, fold: Fold) -> "Source":
        return cls()

    @property
    def takes_over(self) -> float:
        """The share of the other sources' prior weight that this one stands in for."""
        return 0.0

    def covers(self, block: Block) -> Mask | None:
        """Mark the nodes of the block for which this source alone is reason enough to predict."""
        return None

    def propose(self, block: Block) -> dict[Scores, Table]:
        """Return tables with a row for each node of the block. Their best values become its candidates."""
        return {}

    def describe(self, block: Block, candidates: Ints) -> dict[Feature, Floats]:
        """Return further features, each (block, candidates) like `candidates`. Entries at BLANK are ignored."""
        return {}


class TextSource(Source):
    @classmethod
    def applies(cls, context: Context) -> bool:
        return context.task.corpus is not None


class FeatureSource(Source):
    """Its features are scaled by the columns' relevance, so that noise has little say however few values are known."""

    keeps_prior = True

    @classmethod
    def applies(cls, context: Context) -> bool:
        return has_vectors(context.task)
