"""A graph whose links, texts and embeddings lie in shards. On one machine there is a single shard."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..compiled import Floats, Ints, Mask
from ..features import Features
from ..shards import Shards
from ..text.texts import Texts, TokenRows, joined_rows
from .adjacency import Graph, entries_of, pointers
from .reach import UNREACHED, least_neighbour, search


@dataclass(frozen=True)
class Shard:
    """Each part has a row for each of `nodes`. Links lead to nodes anywhere in the graph."""

    nodes: Ints
    graph: Graph
    texts: Sequence[Texts] = ()
    features: Sequence[Features] = ()

    def links(self, rows: Ints) -> Graph:
        return self.graph.take(rows)

    def tokens(self, rows: Ints) -> TokenRows:
        return joined_rows(self.texts, rows)

    def excerpt(self, rows: Ints) -> "Excerpt":
        return Excerpt(self.nodes[rows], self.links(rows), self.tokens(rows))

    def has_text(self) -> Mask:
        return np.column_stack([np.diff(texts.stored.indptr)[texts.places] > 0 for texts in self.texts])

    def with_graph(self, graph: Graph) -> "Shard":
        return replace(self, graph=graph)


class Excerpt(NamedTuple):
    """The links and texts of a few nodes."""

    nodes: Ints
    graph: Graph
    tokens: TokenRows

    def take(self, rows: Ints) -> "Excerpt":
        return Excerpt(self.nodes[rows], self.graph.take(rows), self.tokens.take(rows))


class ShardedGraph:
    def __init__(self, shards: Shards[Shard]) -> None:
        self.shards = shards
        self.node_count = shards.node_count

    @classmethod
    def of(cls, graph: Graph, texts: Sequence[Texts] = (), features: Sequence[Features] = ()) -> "ShardedGraph":
        nodes = np.arange(graph.node_count, dtype=np.int32)
        return cls(Shards([Shard(nodes, graph, texts, features)], [nodes]))

    def whole(self) -> Graph:
        """For algorithms that need all links in one place. They are not offered on a cluster."""
        assert self.shards.is_whole
        shard: Shard = self.shards.parts[0]
        return shard.graph

    @cached_property
    def link_count(self) -> int:
        return int(self.degrees().sum()) // 2

    @cached_property
    def is_weighted(self) -> bool:
        return any(self.shards.map(lambda shard: len(shard.graph.weights) > 0))

    @cached_property
    def has_fractional_weights(self) -> bool:
        return self.is_weighted and any(self.shards.map(lambda shard: bool((shard.graph.weights % 1).any())))

    def degrees(self) -> Ints:
        return self._degrees

    @cached_property
    def _degrees(self) -> Ints:
        return np.asarray(self.shards.by_node(lambda shard: shard.graph.degrees().astype(np.int32)))

    def strengths(self) -> Floats:
        return np.asarray(self.shards.by_node(lambda shard: shard.graph.strengths()))

    def links(self, nodes: Ints) -> Graph:
        """Return a row for each of these nodes."""
        return Graph(*self._rows_at(nodes, Shard.links)).frozen()

    def tokens(self, nodes: Ints) -> TokenRows:
        return TokenRows(*self._rows_at(nodes, Shard.tokens))

    def excerpt(self, nodes: Ints) -> Excerpt:
        return Excerpt(nodes, self.links(nodes), self.tokens(nodes))

    def has_text(self) -> Mask:
        """Return which of the (nodes, text columns) are not empty."""
        return self.shards.by_node(Shard.has_text)

    def vectors(self, column: int, nodes: Ints) -> Floats:
        """Return the (nodes, dimensions) numbers of a column of features, for nodes that have some."""
        return np.asarray(self.shards.rows_at(nodes, lambda shard, rows: shard.features[column].vectors(rows)))

    def nearest_known(self, known: Mask) -> Ints:
        """Return each node's nearest known node, the first of several, or UNREACHED."""
        return self._search(known, counts_links=False)

    def distances_from(self, known: Mask) -> Ints:
        """Return each node's number of links from the nearest known node, or UNREACHED."""
        return self._search(known, counts_links=True)

    def _search(self, known: Mask, counts_links: bool) -> Ints:
        if self.shards.is_whole:
            return search(self.whole(), known, counts_links)
        # One queue cannot span shards, so they take one level at a time.
        found = np.where(known, 0 if counts_links else np.arange(len(known)), UNREACHED).astype(np.int32)
        while True:
            least = self.shards.by_node(lambda shard, found: least_neighbour(shard.graph, shard.nodes, found), found)
            if (least == UNREACHED).all():
                return found
            found = np.where(least == UNREACHED, found, least + counts_links).astype(np.int32)

    def _rows_at(self, nodes: Ints, function: Callable[[Shard, Ints], Any]) -> Sequence[Any]:
        """Join compressed rows, which are row pointers and then arrays of entries, in the order of `nodes`."""
        answers, places = self.shards.at(nodes, function)
        if len(answers) == 1:
            return list(answers[0])
        pointer_lists, *entry_lists = zip(*answers, strict=True)
        stacked = pointers(np.concatenate([np.diff(each) for each in pointer_lists]))
        indptr, entries = entries_of(stacked, np.argsort(np.concatenate(places)))
        return [indptr, *(whole[entries] if len(whole) else whole for whole in map(np.concatenate, entry_lists))]
