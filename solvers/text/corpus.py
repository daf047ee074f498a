"""The texts of a graph's nodes, and the values that they mention."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from ...core.compiled import Ints, Mask, in_parallel, kernel
from ...core.graph.adjacency import pointers
from ...core.graph.labels import Labels
from ...core.graph.sharded import Shard
from ...core.shards import Shards
from ...core.text.texts import TokenRows
from ...core.text.tokens import Vocabulary
from ...core.threads import shared_property
from .columns import count_words
from .mentions import NameIndex, Spans, find_mentions

Answer = TypeVar("Answer")
BLOCK = 4_000


class Mentioned(NamedTuple):
    nodes: Ints
    values: Labels  # A row for each of `nodes`.

    def holds(self, codes: Ints) -> Mask:
        return self.values.holds(np.arange(len(codes)), codes)


@dataclass(frozen=True)
class Corpus:
    vocabulary: Vocabulary
    name_index: NameIndex
    value_count: int
    shards: Shards[Shard]

    @shared_property
    def mentioned(self) -> Shards[Mentioned]:
        return self.shards.derive(_find_mentioned, self.vocabulary, self.name_index, self.value_count)

    def count_mentions(self, known: Labels) -> tuple[Ints, Ints]:
        """Return for each value how many known nodes name it, and how many of those have it."""
        naming, having = np.sum(self.mentioned.map(_count_mentions, known), axis=0)
        return naming, having

    def confirms(self, codes: Ints) -> Mask:
        """Say for (nodes, places) codes whether the node's text names them. A new phrase is from that text."""
        return np.asarray((codes >= self.value_count) | self.mentioned.by_node(Mentioned.holds, own=[codes]))


def by_blocks(shard: Shard, rows: Ints, function: Callable[[TokenRows], Answer]) -> list[Answer]:
    return in_parallel(
        lambda start: function(shard.tokens(rows[start : start + BLOCK])), range(0, len(rows) or 1, BLOCK)
    )


def distinct_mentions(spans: Spans, value_count: int) -> Labels:
    each_value = np.arange(value_count, dtype=np.int32)
    return Labels(*count_words(TokenRows(spans.indptr, spans.codes), each_value, value_count)[:2], value_count)


def _find_mentioned(shard: Shard, vocabulary: Vocabulary, names: NameIndex, value_count: int) -> Mentioned:
    def find(tokens: TokenRows) -> tuple[Ints, Ints]:
        named = distinct_mentions(find_mentions(vocabulary.words(tokens), names), value_count)
        return named.sizes(), named.codes

    sizes, codes = map(np.concatenate, zip(*by_blocks(shard, np.arange(len(shard.nodes)), find), strict=True))
    return Mentioned(shard.nodes, Labels(pointers(sizes), codes, value_count))


def _count_mentions(part: Mentioned, known: Labels) -> tuple[Ints, Ints]:
    counts = np.zeros((2, known.value_count), np.int64)
    _add_mentions(part.nodes, part.values, known, counts)
    return counts[0], counts[1]


@kernel
def _add_mentions(nodes: Ints, mentioned: Labels, known: Labels, counts: Ints) -> None:
    for row in range(len(nodes)):
        own = known.codes[known.indptr[nodes[row]] : known.indptr[nodes[row] + 1]]
        for code in mentioned.codes[mentioned.indptr[row] : mentioned.indptr[row + 1] if len(own) else 0]:
            counts[0, code] += 1
            for other in own:
                counts[1, code] += other == code
