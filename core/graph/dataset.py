"""A graph with its nodes' names and columns: what every source delivers."""

import math
import numbers
import shlex
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..columns import CAPTION, TEXT, VALUES, NodeColumns, Objects
from ..compiled import Floats, Ints
from ..errors import InputError
from ..text.keywords import Names, join_keywords, names_of, own_names
from ..text.tokens import Tokens, tokenise
from .adjacency import Graph, build_graph
from .labels import Labels
from .values import Encoded, encode_values, forgotten_separator, likely_placeholder, merge_codes

MAX_WEIGHT = 1e15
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


def both_ways(sources: Ints, targets: Ints, weights: Floats | None) -> tuple[Ints, Ints, Floats | None]:
    """Mirror links that have no direction, so that the order of their ends is not taken for one."""
    mirror = sources != targets
    halves = None if weights is None else np.append(weights, weights[mirror]) / 2
    return np.append(sources, targets[mirror]), np.append(targets, sources[mirror]), halves


@dataclass(frozen=True)
class Dataset:
    """Nodes are numbered in the order of their ids, so no result depends on the source's order."""

    ids: Sequence[Any]
    graph: Graph
    known: Labels
    values: Sequence[Any]  # What each code stands for.
    is_list: bool
    columns: NodeColumns
    tokens: Tokens | None  # Of each node's texts, one a line.
    names: Names | None  # With texts: how they may name each value.
    source_rows: Ints  # Where each node stood in the source.
    fingerprints: Ints  # A hash of each id. Random choices follow it, so a new node does not reshuffle them.
    counts: Mapping[str, int]
    warnings: Sequence[str]  # About the input.

    @property
    def raw_values(self) -> Objects:
        return self.columns.of(VALUES)[0]

    @cached_property
    def is_mostly_strings(self) -> bool:
        known = self.raw_values[self.known.present()].tolist()
        return 2 * sum(isinstance(value, str) for value in known) >= len(known)

    def with_new_values(self, new_values: Sequence[str]) -> "Dataset":
        return replace(self, values=[*self.values, *new_values], known=self.known.with_more_values(len(new_values)))

    def captions(self) -> dict[str, Objects]:
        """Return the columns that are shown beside the id, by name."""
        return {column.name: cells for column, cells in self.columns.items() if column.kind is CAPTION}

    def text_of(self, node: int) -> str:
        """Return a node's texts, each on a line of its own so that no keyword matches across two."""
        return "\n".join(texts[node] for texts in self.columns.of(TEXT))


def build_dataset(
    raw: RawGraph, separator: str | None = None, exact_values: bool = False, missing: Collection[str] = ()
) -> Dataset:
    names = [str(node_id) for node_id in raw.ids]
    rows = sorted(range(len(names)), key=names.__getitem__)
    source_rows = np.array(rows, np.int64)
    position = np.empty(len(rows), np.int32)
    position[source_rows] = np.arange(len(rows))
    columns = raw.columns.take(source_rows)
    raw_values = columns.of(VALUES)[0]
    encoded = encode_values(raw_values.tolist(), separator, exact_values, missing)
    ids = [raw.ids[row] for row in rows]
    _check_cells(columns, ids)
    odd_lists = _about_odd_lists(encoded, ids)
    texts = columns.of(TEXT)
    tokens = tokenise(map("\n".join, zip(*texts, strict=True))) if texts else None
    encoded, value_names = _with_keywords_joined(encoded, tokens, exact_values)
    counts = {
        **raw.counts,
        "self_links": int(np.count_nonzero(raw.sources == raw.targets)),
        "merged_spellings": encoded.merged_spellings,
    }
    hashes = np.array([zlib.crc32(name.encode(errors="replace")) for name in names], np.int64)
    return Dataset(
        ids=ids,
        graph=build_graph(len(rows), position[raw.sources], position[raw.targets], raw.weights),
        known=encoded.labels,
        values=encoded.values,
        is_list=encoded.is_list,
        columns=columns,
        tokens=tokens,
        names=value_names,
        source_rows=source_rows,
        fingerprints=hashes[source_rows],
        counts={name: count for name, count in counts.items() if count},
        warnings=[*raw.warnings, *odd_lists, *_doubts_about(encoded, raw_values)],
    )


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


def _with_keywords_joined(encoded: Encoded, tokens: Tokens | None, exact: bool) -> tuple[Encoded, Names | None]:
    """Only lists are keywords. As single values, "Art" and "Arts" may be two departments."""
    if exact or not encoded.is_list or not encoded.values:
        return encoded, own_names(encoded.values) if tokens else None
    keys, abbreviations = join_keywords(encoded.values, tokens)
    merged, codes = merge_codes(encoded, keys)
    return merged, names_of(encoded.values, keys, codes, abbreviations) if tokens else None


def _doubts_about(encoded: Encoded, raw_values: Objects) -> Iterator[str]:
    if placeholder := likely_placeholder(encoded):
        value, count = placeholder
        yield (
            f"{count:,} nodes have the value {value!r}, which counts as known. If it means that there is none, "
            f"add --missing {shlex.quote(str(value))}."
        )
    if not encoded.is_list and (mark := forgotten_separator(raw_values[encoded.labels.present()].tolist())):
        yield f"Most values hold {mark!r}, and each counts as one value. If they are lists, add --separator '{mark}'."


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
    return float(weight) if isinstance(weight, numbers.Real) and not isinstance(weight, bool) else math.nan


def uniform_draws(fingerprints: Ints, seed: int) -> Floats:
    """Return a number in [0, 1) for each node that depends on its id and the seed alone (SplitMix64)."""
    state = fingerprints.astype(np.uint64) + np.uint64((seed + 1) * 0x9E3779B97F4A7C15 % 2**64)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        state = (state ^ (state >> np.uint64(shift))) * np.uint64(factor)
    return np.asarray((state >> np.uint64(11)) / 2**53)
