"""What an algorithm is given, and what it gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..core.compiled import Floats, Ints, Mask
from ..core.features import Features
from ..core.graph.adjacency import Graph, pointers
from ..core.graph.dataset import Outside
from ..core.graph.labels import Labels
from ..core.graph.reach import UNREACHED
from ..core.graph.sharded import ShardedGraph
from ..core.terms.rules import ValueRules
from .objectives import Objective
from .text.corpus import Corpus


@dataclass(frozen=True)
class Task:
    sharded: ShardedGraph
    known: Labels
    objective: Objective
    fingerprints: Ints  # (nodes,): a hash of each id, which random choices follow.
    is_list: bool = False
    top: int = 5
    corpus: Corpus | None = None
    features: Sequence[Features] = ()
    new_values: bool = False  # Whether phrases of a node's own text may be offered.
    balanced: bool = False  # Whether each list is chosen as a whole.
    values: Sequence[Any] = ()  # What each code stands for.
    abbreviations: Mapping[str, str] = field(default_factory=dict)  # Those that the texts define, and their long forms.
    rules: ValueRules | None = None
    is_skipped: Mask | None = None  # (nodes,): blanks that are to stay blank.
    min_values: int = 1  # A balanced list has this many, if there are candidates.
    is_unfinished: Mask | None = None  # (nodes,): known nodes that are offered further values.
    is_accepted: Mask | None = None  # (nodes,): what `known` has there was picked from predictions, and may be partial.
    rejected: Labels | None = None  # The values that each node must not get.
    more_places: int = 0  # Runners-up to rank after the `width` predictions.
    seed: int = 0
    time_limit: float | None = None
    work_limit: float | None = None
    earlier: Ints | None = None  # (nodes, places): the last run's ranking. It only settles ties.
    further_values: Sequence[str] = ()  # What the codes after the last that the model knows stand for.
    outside: Outside | None = None
    keeps_model: bool = False  # Whether a model is wanted for nodes that come later.
    interruptible: bool = False  # Whether Ctrl-C ends a search with the best so far.

    @property
    def graph(self) -> Graph:
        """All links at once, which `predict` never asks for."""
        return self.sharded.whole()

    @cached_property
    def inner_graph(self) -> ShardedGraph:
        """Without the links that lead outside."""
        if not self.outside:
            return self.sharded
        indptr, indices, weights, directions = self.graph
        kept = indices < self.sharded.node_count
        inner = Graph(
            pointers(kept)[indptr], indices[kept], weights[kept] if len(weights) else weights, directions[kept]
        )
        return ShardedGraph.of(inner.frozen())

    @cached_property
    def linked_fingerprints(self) -> Ints:
        """Of all nodes that a link may lead to."""
        return np.append(self.fingerprints, self.outside.fingerprints) if self.outside else self.fingerprints

    @property
    def has_second_stage(self) -> bool:
        """Keyword lists with text are ranked twice."""
        return self.is_list and self.corpus is not None

    @cached_property
    def width(self) -> int:
        """How many values a blank node can be given."""
        if not self.is_list:
            return 1
        if self.new_values:
            return self.top
        return int(np.clip(np.count_nonzero(self.is_findable | (self.known.frequencies() > 0)), 1, self.top))

    @cached_property
    def is_allowed(self) -> Mask:
        """Which of the (values,) may be predicted."""
        return self.rules.is_allowed if self.rules else np.ones(self.known.value_count, bool)

    @cached_property
    def is_findable(self) -> Mask:
        """Which of the (values,) are offered where a text names them, whether or not a node has them."""
        if self.rules and self.corpus and (self.rules.is_closed or self.new_values):
            return self.rules.is_term & self.rules.is_allowed
        return np.zeros(self.known.value_count, bool)

    @cached_property
    def is_given(self) -> Mask:
        """Which nodes have all their values from the source. Only those make a fair test."""
        present = self.known.present()
        return present if self.is_accepted is None else present & ~self.is_accepted

    @cached_property
    def is_reviewed(self) -> Mask:
        """Which of the other nodes have a value that is known to be right or wrong."""
        is_judged = self.known.present() | (self.rejected.present() if self.rejected else False)
        return np.asarray(is_judged & ~self.is_given)

    @cached_property
    def to_fill(self) -> Mask:
        blank = ~self.known.present()
        return blank if self.is_skipped is None else blank & ~self.is_skipped

    @cached_property
    def to_rank(self) -> Mask:
        return self.to_fill if self.is_unfinished is None else self.to_fill | self.is_unfinished

    @cached_property
    def all_alike(self) -> bool:
        """Whether all known nodes have the same values, so that no test could ever fail."""
        frequencies = self.known.frequencies()
        held = frequencies[frequencies > 0]
        return bool(len(held) and (held == np.count_nonzero(self.known.present())).all())

    @cached_property
    def reached(self) -> Mask:
        """Which nodes have a path to a known value."""
        return np.asarray(self.sharded.nearest_known(self.known.present()) != UNREACHED)


class Trial(NamedTuple):
    """Predictions for known nodes, made while their values were hidden."""

    nodes: Ints  # (tested,)
    ranked: Ints  # (tested, places), as are the rest.
    confidence: Floats | None
    right: Mask
    patches: Ints | None = None  # (tested,), if whole patches were held out: the one that each node lies in.
    is_like_blanks: bool = True  # Whether the nodes lay about as far from known values as the blanks do.


@dataclass(frozen=True)
class Solution:
    """What an algorithm returns. Rows of known nodes are unused, unless those are unfinished."""

    ranked: Ints  # (nodes, places): value codes, best first, padded with BLANK.
    confidence: Floats | None = None
    upper_bound: float | None = None
    guarantee: str | None = None
    trial: Trial | None = None
    new_values: Sequence[str] = ()  # What the codes after the last known one stand for.
    warnings: list[str] = field(default_factory=list)
