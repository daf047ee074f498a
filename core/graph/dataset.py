"""A graph with its nodes' names and columns: what every source delivers."""

import math
import numbers
import shlex
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..columns import CAPTION, DECISIONS, FEATURES, TEXT, VALUES, NodeColumns, Objects
from ..compiled import Floats, Ints
from ..errors import InputError
from ..sampling import sample_of
from ..terms.joining import join_values
from ..terms.rules import ValueRules
from ..terms.terminology import Terminology
from ..text.hashing import Hashes
from ..text.keywords import Names
from ..text.texts import WordList, merge_words
from ..text.tokens import Tokens, Vocabulary, vocabulary_of
from .adjacency import Graph, build_graph
from .decided import CodedDecisions, DecisionCoder
from .labels import Labels
from .sharded import Shard, ShardedGraph
from .values import Encoded, encode_values, forgotten_separator, likely_placeholder

MAX_WEIGHT = 1e15
DEFINING_TEXTS = 30_000  # The abbreviations that matter are defined in a sample of this size.
STRAY_LISTS = 0.1  # The largest share of lists that single values overrule.


@dataclass
class RawGraph:
    """Nodes and links in the order and the types that a source gave them."""

    ids: Sequence[Any]
    columns: NodeColumns
    sources: Ints  # (links,): positions in `ids`.
    targets: Ints
    weights: Floats | None = None
    counts: dict[str, int] = field(default_factory=dict)  # What was skipped or assumed on the way in.
    warnings: list[str] = field(default_factory=list)
    sharded: "tuple[NodeOrder, ShardedGraph] | None" = None  # On a cluster, this has the links and texts instead.
    other_names: Sequence[Sequence[str]] = ()  # Of each paper, if decisions must find it: its other ids and DOIs.
    origin: str = ""  # Where it came from, in words.


def both_ways(sources: Ints, targets: Ints, weights: Floats | None) -> tuple[Ints, Ints, Floats | None]:
    """Mirror links that have no direction, so that the order of their ends is not taken for one."""
    mirror = sources != targets
    halves = None if weights is None else np.append(weights, weights[mirror]) / 2
    return np.append(sources, targets[mirror]), np.append(targets, sources[mirror]), halves


@dataclass(frozen=True)
class Dataset:
    """Nodes are numbered in the order of their ids, so no result depends on the source's order."""

    ids: Sequence[Any]
    sharded: ShardedGraph
    known: Labels
    values: Sequence[Any]  # What each code stands for.
    is_list: bool
    columns: NodeColumns
    vocabulary: Vocabulary | None  # Of the nodes' texts.
    names: Names | None  # With texts: how they may name each value.
    rules: ValueRules | None  # From the user's terminology.
    decisions: CodedDecisions | None
    source_rows: Ints  # Where each node stood in the source.
    fingerprints: Ints  # A hash of each id. Random choices follow it, so a new node does not reshuffle them.
    counts: Mapping[str, int]
    warnings: Sequence[str]  # About the input.
    origin: str

    @property
    def graph(self) -> Graph:
        return self.sharded.whole()

    @property
    def raw_values(self) -> Objects:
        return self.columns.of(VALUES)[0]

    @cached_property
    def is_mostly_strings(self) -> bool:
        known = self.raw_values[self.known.present()].tolist()
        return 2 * sum(isinstance(value, str) for value in known) >= len(known)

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


class NodeOrder(NamedTuple):
    source_rows: Ints  # Where each node stood in the source,
    numbers: Ints  # and the number of the node in each of its rows.
    fingerprints: Ints


def order_nodes(ids: Sequence[Any]) -> NodeOrder:
    names = [str(node_id) for node_id in ids]
    source_rows = np.array(sorted(range(len(names)), key=names.__getitem__), np.int64)
    numbers = np.empty(len(names), np.int32)
    numbers[source_rows] = np.arange(len(names))
    hashes = np.array([zlib.crc32(name.encode(errors="replace")) for name in names], np.int64)
    return NodeOrder(source_rows, numbers, hashes[source_rows])


def build_dataset(
    raw: RawGraph,
    separator: str | None = None,
    exact_values: bool = False,
    missing: Collection[str] = (),
    terminology: Terminology | None = None,
    sort_values: bool = True,
) -> Dataset:
    order, sharded = raw.sharded or _in_one_shard(raw)
    ids = [raw.ids[row] for row in order.source_rows.tolist()]
    columns = NodeColumns({column: cells for column, cells in raw.columns.items() if column.kind is not TEXT})
    columns = columns.take(order.source_rows)
    raw_values = columns.of(VALUES)[0]
    encoded = encode_values(
        raw_values.tolist(), separator, exact_values, missing, None if sort_values else order.fingerprints
    )
    _check_cells(columns, ids)
    odd_lists = _about_odd_lists(encoded, ids)
    sharded, vocabulary = _with_one_vocabulary(sharded)
    sample = None
    if vocabulary:
        sampled = np.flatnonzero(sample_of(order.fingerprints, DEFINING_TEXTS))
        sample = Tokens(vocabulary.words(sharded.tokens(sampled)), vocabulary)
    cells = columns[DECISIONS].tolist() if DECISIONS in columns else []
    coder = DecisionCoder(cells, encoded, separator, exact_values) if any(cells) else None
    encoded, value_names, rules = join_values(
        coder.with_decided if coder else encoded, sample, exact_values, terminology
    )
    encoded, decisions = coder.split(encoded, ids) if coder else (encoded, None)
    counts = {
        "self_links": int(np.count_nonzero(raw.sources == raw.targets)),
        **raw.counts,
        "merged_spellings": encoded.merged_spellings,
        "without_abstract": _count_without_abstract(sharded, encoded.labels) if vocabulary else 0,
        "outside_vocabulary": rules.count_outside(encoded.labels) if rules else 0,
        **(decisions.counts if decisions else {}),
    }
    return Dataset(
        ids=ids,
        sharded=sharded,
        known=encoded.labels,
        values=encoded.values,
        is_list=encoded.is_list,
        columns=columns,
        vocabulary=vocabulary,
        names=value_names,
        rules=rules,
        decisions=decisions,
        source_rows=order.source_rows,
        fingerprints=order.fingerprints,
        counts={name: count for name, count in counts.items() if count},
        warnings=[*raw.warnings, *odd_lists, *_doubts_about(encoded)],
        origin=raw.origin,
    )


def _in_one_shard(raw: RawGraph) -> tuple[NodeOrder, ShardedGraph]:
    order = order_nodes(raw.ids)
    graph = build_graph(len(raw.ids), order.numbers[raw.sources], order.numbers[raw.targets], raw.weights)
    texts = [column[order.source_rows] for column in raw.columns.of(TEXT)]
    return order, ShardedGraph.of(graph, texts, [column[order.source_rows] for column in raw.columns.of(FEATURES)])


def _with_one_vocabulary(graph: ShardedGraph) -> tuple[ShardedGraph, Vocabulary | None]:
    lists = [words for of_shard in graph.shards.map(_word_lists) for words in of_shard]
    if not lists:
        return graph, None
    words, _ = merge_words(lists)
    return ShardedGraph(graph.shards.derive(_in_vocabulary, words.keys)), vocabulary_of(words)


def _word_lists(shard: Shard) -> list[WordList]:
    return [texts.words for texts in shard.texts]


def _in_vocabulary(shard: Shard, keys: Hashes) -> Shard:
    return replace(shard, texts=[texts.in_vocabulary(keys) for texts in shard.texts])


def _count_without_abstract(graph: ShardedGraph, known: Labels) -> int:
    has_text = graph.has_text()
    return int(np.count_nonzero(~has_text[:, -1] & ~known.present())) if has_text.shape[1] > 1 else 0


def _check_cells(columns: NodeColumns, ids: Sequence[Any]) -> None:
    for (kind, name), packed in columns.items():
        if fault := kind.first_fault(packed):
            row, problem = fault
            raise InputError(f"The {name!r} of the node {ids[row]!r:.80} {problem}.")


def _about_odd_lists(encoded: Encoded, ids: Sequence[Any]) -> list[str]:
    """A stray list gives way to the single values around it. Many leave real doubt about what the property is."""
    if not encoded.odd_lists:
        return []
    known = np.count_nonzero(encoded.labels.present())
    found = (
        f"Most values are single, but {len(encoded.odd_lists):,} of {known:,} are lists, such as that of the node "
        f"{ids[encoded.odd_lists[0]]!r:.60}."
    )
    way_out = "To predict lists for all nodes, add --separator ';'."
    if len(encoded.odd_lists) > STRAY_LISTS * known:
        raise InputError(f"{found} Give those one value each. {way_out}")
    return [f"{found} Each counts as its commonest value. {way_out}"]


def _doubts_about(encoded: Encoded) -> Iterator[str]:
    if placeholder := likely_placeholder(encoded):
        value, count = placeholder
        yield (
            f"{count:,} nodes have the value {value!r}, which counts as known. If it means that there is none, "
            f"add --missing {shlex.quote(str(value))}."
        )
    if not encoded.is_list and (found := forgotten_separator(encoded.values, encoded.labels.frequencies())):
        mark, count = found
        some = "Most" if 2 * count > len(encoded.labels.codes) else f"{count:,}"
        yield f"{some} values hold {mark!r}, and each counts as one value. If they are lists, add --separator '{mark}'."


def check_weights(raw: Sequence[Any], describe: Callable[[int], str]) -> tuple[Floats, int]:
    """Return the weights, with 1 for each missing one, and how many were missing."""
    if set(map(type, raw)) <= {int, float}:
        weights = np.array(raw, float)
        missing = 0
    else:
        weights = np.array([1.0 if weight is None else _as_number(weight) for weight in raw], float)
        missing = sum(weight is None for weight in raw)
    wrong = np.flatnonzero(~((weights >= 0) & (weights <= MAX_WEIGHT)))
    if len(wrong):
        link = int(wrong[0])
        raise InputError(
            f"{describe(link)} has the weight {raw[link]!r:.40}. A weight is a number from 0 to "
            f"{MAX_WEIGHT:.0e}: correct it, or leave out --weight."
        )
    return weights, missing


def _as_number(weight: Any) -> float:
    return float(weight) if isinstance(weight, numbers.Real | Decimal) and not isinstance(weight, bool) else math.nan
