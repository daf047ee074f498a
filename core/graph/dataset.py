"""A graph with its nodes' names, coded values and columns: what every algorithm is run on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..columns import CAPTION, VALUES, NodeColumns, Objects
from ..compiled import Ints
from ..terms.rules import ValueRules
from ..text.keywords import Names
from ..text.tokens import Vocabulary
from .adjacency import Graph
from .decided import CodedDecisions
from .labels import Labels
from .sharded import Shard, ShardedGraph


class Outside(NamedTuple):
    """Where some nodes stand for a larger graph: the others that their links lead to, numbered on after them."""

    fingerprints: Ints
    known: Labels


@dataclass(frozen=True)
class Dataset:
    """Nodes are numbered in the order of their ids, so no result depends on the source's order."""

    ids: Sequence[Any]
    sharded: ShardedGraph
    known: Labels
    values: Sequence[Any]  # What each code stands for.
    is_list: bool
    is_mostly_strings: bool  # Whether the source has lists as separated strings.
    columns: NodeColumns
    vocabulary: Vocabulary | None  # Of the nodes' texts.
    names: Names | None  # With texts or a terminology: how each value may be written.
    rules: ValueRules | None  # From the user's terminology.
    decisions: CodedDecisions | None
    source_rows: Ints  # Where each node stood in the source.
    fingerprints: Ints  # A hash of each id. Random choices follow it, so a new node does not reshuffle them.
    counts: Mapping[str, int]
    warnings: Sequence[str]  # About the input.
    origin: str
    outside: Outside | None = None

    @property
    def graph(self) -> Graph:
        return self.sharded.whole()

    @property
    def raw_values(self) -> Objects:
        return self.columns.of(VALUES)[0]

    def with_new_values(self, new_values: Sequence[str]) -> "Dataset":
        known = self.known.with_more_values(len(new_values))
        decisions = self.decisions and self.decisions._replace(
            rejected=self.decisions.rejected.with_more_values(len(new_values))
        )
        return replace(self, values=[*self.values, *new_values], known=known, decisions=decisions)

    def captions(self) -> dict[str, Objects]:
        """Return the columns that are shown beside the id, by name."""
        return {column.name: cells for column, cells in self.columns.items() if column.kind is CAPTION}

    def titles_of(self, nodes: Ints) -> Objects:
        """Return each node's first text, or None if that is too long for a title."""
        if self.vocabulary is None:
            return np.full(len(nodes), None)
        return np.asarray(self.sharded.shards.rows_at(nodes, lambda shard, rows: shard.texts[0].short[rows]))

    def texts_of(self, nodes: Ints) -> list[list[str]]:
        """Return each node's texts. Long ones are put together from their tokens."""
        if self.vocabulary is None:
            return [[] for _ in nodes]
        short = self.sharded.shards.rows_at(nodes, _short_texts)
        indptr, ids = self.sharded.tokens(nodes)
        lines = (self.vocabulary.written(ids[start:end].tolist()).split("\n") for start, end in pairwise(indptr))
        return [
            [rebuilt if kept is None else kept for kept, rebuilt in zip(own, line, strict=False)]
            for own, line in zip(short.tolist(), lines, strict=True)
        ]


def _short_texts(shard: Shard, rows: Ints) -> Objects:
    return np.column_stack([texts.short[rows] for texts in shard.texts])
