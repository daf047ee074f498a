"""A graph as its source gave it: what every reader delivers."""

import math
import numbers
import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from ..columns import NodeColumns
from ..compiled import Floats, Ints
from ..errors import InputError
from ..flags import flag
from .sharded import ShardedGraph

MAX_WEIGHT = 1e15


class NodeOrder(NamedTuple):
    source_rows: Ints  # Where each node stood in the source,
    numbers: Ints  # and the number of the node in each of its rows.
    fingerprints: Ints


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
    sharded: tuple[NodeOrder, ShardedGraph] | None = None  # On a cluster, this has the links and texts instead.
    other_names: Sequence[Sequence[str]] = ()  # Of each paper, if decisions must find it: its other ids and DOIs.
    outside_count: int = 0  # Links may lead to this many further nodes, which are numbered on after `ids`.
    origin: str = ""  # Where it came from, in words.


def order_nodes(ids: Sequence[Any]) -> NodeOrder:
    names = [str(node_id) for node_id in ids]
    source_rows = np.array(sorted(range(len(names)), key=names.__getitem__), np.int64)
    numbers = np.empty(len(names), np.int32)
    numbers[source_rows] = np.arange(len(names))
    return NodeOrder(source_rows, numbers, fingerprints_of(names)[source_rows])


def fingerprints_of(ids: Iterable[Any]) -> Ints:
    return np.array([zlib.crc32(str(node_id).encode(errors="replace")) for node_id in ids], np.int64)


def both_ways(sources: Ints, targets: Ints, weights: Floats | None) -> tuple[Ints, Ints, Floats | None]:
    """Mirror links that have no direction, so that the order of their ends is not taken for one."""
    mirror = sources != targets
    halves = None if weights is None else np.append(weights, weights[mirror]) / 2
    return np.append(sources, targets[mirror]), np.append(targets, sources[mirror]), halves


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
            f"{MAX_WEIGHT:.0e}: correct it, or leave out {flag('weight')}."
        )
    return weights, missing


def _as_number(weight: Any) -> float:
    return float(weight) if isinstance(weight, numbers.Real | Decimal) and not isinstance(weight, bool) else math.nan
