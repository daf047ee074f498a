"""From a raw graph to a dataset: nodes in order, values coded, and texts in one vocabulary."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..columns import DECISIONS, FEATURES, TEXT, VALUES, NodeColumns
from ..errors import InputError
from ..sampling import sample_of
from ..terms.joining import join_values
from ..terms.terminology import Terminology
from ..text.hashing import Hashes
from ..text.texts import WordList, merge_words
from ..text.tokens import Tokens, Vocabulary, vocabulary_of
from .adjacency import build_graph
from .coding import ValueCoder
from .dataset import Dataset
from .decided import DecisionCoder
from .doubts import about_odd_lists, doubts_about
from .labels import Labels
from .raw import NodeOrder, RawGraph, order_nodes
from .sharded import Shard, ShardedGraph
from .values import Encoded, encode_values

DEFINING_TEXTS = 30_000  # The abbreviations that matter are defined in a sample of this size.


def build_dataset(
    raw: RawGraph,
    separator: str | None = None,
    exact_values: bool = False,
    missing: Collection[str] = (),
    terminology: Terminology | None = None,
    sort_values: bool = True,
) -> Dataset:
    order, sharded = raw.sharded or _in_one_shard(raw)
    ids, columns = _in_order(raw, order)
    raw_values = columns.of(VALUES)[0]
    encoded = encode_values(
        raw_values.tolist(), separator, exact_values, missing, None if sort_values else order.fingerprints
    )
    odd_lists = about_odd_lists(encoded, ids)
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
        "without_abstract": count_without_abstract(sharded, encoded.labels) if vocabulary else 0,
        "outside_vocabulary": rules.count_outside(encoded.labels) if rules else 0,
        **(decisions.counts if decisions else {}),
    }
    return Dataset(
        ids=ids,
        sharded=sharded,
        known=encoded.labels,
        values=encoded.values,
        is_list=encoded.is_list,
        is_mostly_strings=_are_mostly_strings(raw_values[encoded.labels.present()].tolist()),
        columns=columns,
        vocabulary=vocabulary,
        names=value_names,
        rules=rules,
        decisions=decisions,
        source_rows=order.source_rows,
        fingerprints=order.fingerprints,
        counts={name: count for name, count in counts.items() if count},
        warnings=[*raw.warnings, *odd_lists, *doubts_about(encoded)],
        origin=raw.origin,
    )


def build_part(raw: RawGraph, coder: ValueCoder, language: str | None) -> Dataset:
    """Build some nodes of a graph that a model was fitted on."""
    order, sharded = _in_one_shard(raw)
    ids, columns = _in_order(raw, order)
    sharded, vocabulary = _with_one_vocabulary(sharded, language)
    index = coder.index
    known = coder.known(columns.of(VALUES)[0].tolist())
    decisions = None
    if DECISIONS in columns and any(cells := columns[DECISIONS].tolist()):
        encoded = Encoded(known, coder.values, index.is_list, 0)
        decider = DecisionCoder(cells, encoded, coder.separator, index.is_exact, index.values)
        indptr, codes, _ = decider.with_decided.labels
        codes = coder.codes(decider.with_decided.values)[codes]
        encoded, decisions = decider.split(encoded._replace(labels=Labels(indptr, codes, len(coder.values))), ids)
        known = encoded.labels
    counts = {**raw.counts, **(decisions.counts if decisions else {})}
    return Dataset(
        ids=ids,
        sharded=sharded,
        known=known,
        values=list(coder.values),
        is_list=index.is_list,
        is_mostly_strings=index.is_mostly_strings,
        columns=columns,
        vocabulary=vocabulary,
        names=None,
        rules=None,
        decisions=decisions,
        source_rows=order.source_rows,
        fingerprints=order.fingerprints,
        counts={name: count for name, count in counts.items() if count},
        warnings=raw.warnings,
        origin=raw.origin,
    )


def _are_mostly_strings(cells: list[Any]) -> bool:
    return 2 * sum(isinstance(cell, str) for cell in cells) >= len(cells)


def _in_order(raw: RawGraph, order: NodeOrder) -> tuple[list[Any], NodeColumns]:
    """Return the ids, and all columns but the texts."""
    ids = [raw.ids[row] for row in order.source_rows.tolist()]
    columns = NodeColumns({column: cells for column, cells in raw.columns.items() if column.kind is not TEXT})
    columns = columns.take(order.source_rows)
    _check_cells(columns, ids)
    return ids, columns


def _in_one_shard(raw: RawGraph) -> tuple[NodeOrder, ShardedGraph]:
    order = order_nodes(raw.ids)
    numbers = np.append(order.numbers, np.arange(len(raw.ids), len(raw.ids) + raw.outside_count, dtype=np.int32))
    graph = build_graph(len(numbers), numbers[raw.sources], numbers[raw.targets], raw.weights)
    if raw.outside_count:
        graph = graph.take(np.arange(len(raw.ids)))
    texts = [column[order.source_rows] for column in raw.columns.of(TEXT)]
    return order, ShardedGraph.of(graph, texts, [column[order.source_rows] for column in raw.columns.of(FEATURES)])


def _with_one_vocabulary(graph: ShardedGraph, language: str | None = None) -> tuple[ShardedGraph, Vocabulary | None]:
    lists = [words for of_shard in graph.shards.map(_word_lists) for words in of_shard]
    if not lists:
        return graph, None
    words, _ = merge_words(lists)
    return ShardedGraph(graph.shards.derive(_in_vocabulary, words.keys)), vocabulary_of(words, language)


def _word_lists(shard: Shard) -> list[WordList]:
    return [texts.words for texts in shard.texts]


def _in_vocabulary(shard: Shard, keys: Hashes) -> Shard:
    return replace(shard, texts=[texts.in_vocabulary(keys) for texts in shard.texts])


def count_without_abstract(graph: ShardedGraph, known: Labels) -> int:
    has_text = graph.has_text()
    return int(np.count_nonzero(~has_text[:, -1] & ~known.present())) if has_text.shape[1] > 1 else 0


def _check_cells(columns: NodeColumns, ids: Sequence[Any]) -> None:
    for (kind, name), packed in columns.items():
        if fault := kind.first_fault(packed):
            row, problem = fault
            raise InputError(f"The {name!r} of the node {ids[row]!r:.80} {problem}.")
