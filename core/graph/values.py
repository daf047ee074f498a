"""Users' values, turned into integer codes."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from ..compiled import Ints
from ..errors import InputError
from ..sampling import uniform_draws
from ..text.forms import fold_spelling
from .adjacency import pointers, row_of_each
from .labels import Labels, labels_from

PLACEHOLDERS = {"na", "n/a", "#n/a", "<na>", "nan", "null", "none", "unknown", "missing", "-1", "-", "?"}
SEPARATORS = ";|\uff1b"
FEW_LISTS = 0.05  # A smaller share of the values may hold a separator by accident.


class Encoded(NamedTuple):
    labels: Labels
    values: list[Any]  # The commonest spelling of each code.
    is_list: bool
    merged_spellings: int
    odd_lists: Sequence[int] = ()  # Nodes that have several values, where most have a single one.


def is_missing(value: Any) -> bool:
    if isinstance(value, str):
        return not value.strip()
    if isinstance(value, np.ndarray):
        return value.ndim == 0 and is_missing(value[()])
    if isinstance(value, float | np.floating | np.datetime64 | np.timedelta64):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")  # Those of pandas, which may be absent.


def _is_collection(value: Any) -> bool:
    # Points and durations are subclasses of tuple, and each is one value.
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, list | set | frozenset) or type(value) is tuple


def _plain(value: Any) -> Any:
    """Return NumPy's scalars as Python's, except for times, which would turn into integers."""
    if value.ndim:
        return value
    return value[()] if value.dtype.kind in "mM" else value.item()


def as_typed(value: Any) -> str:
    """Return a value as it is compared with `--missing`: in lower case, and a whole number without its point."""
    return str(value).strip().lower().removesuffix(".0")


def split_values(raw: Any, separator: str | None, missing: Collection[str] = ()) -> list[Any]:
    """Return the values in a property, without the missing ones.

    >>> split_values("a; b;", ";"), split_values(0, None), split_values("  ", None)
    (['a', 'b'], [0], [])
    """
    if type(raw) is str and not missing:  # The usual case, without the checks that other types need.
        return [*filter(None, map(str.strip, raw.split(separator)))] if separator else [raw] * bool(raw.strip())
    values: list[Any] = []
    if isinstance(raw, set | frozenset):  # Their own order differs from one process to the next.
        raw = sorted(raw, key=repr)
    for item in raw if _is_collection(raw) else [raw]:
        if separator and isinstance(item, str):
            values += [part.strip() for part in item.split(separator)]
        else:
            values.append(_plain(item) if isinstance(item, np.generic | np.ndarray) else item)
    values = [value for value in values if not is_missing(value)]
    if missing:
        placeholders = set(map(as_typed, missing))
        values = [value for value in values if as_typed(value) not in placeholders]
    return values


def usual_separator(raw: Sequence[Any]) -> str | None:
    """Return the mark that most of these values hold, as if each were several."""
    texts = [value for value in raw if isinstance(value, str) and value.strip()]
    return next((mark for mark in SEPARATORS if 2 * sum(mark in text for text in texts) > len(texts)), None)


def forgotten_separator(values: Sequence[Any], counts: Ints) -> tuple[str, int] | None:
    """Return a mark that seems to part several values in one, and how many nodes' values hold it.

    Names hold commas too, so those count only if a part is also a value by itself, or if there are many.
    """
    texts = {value: count for value, count in zip(values, counts.tolist(), strict=True) if isinstance(value, str)}
    for mark in *SEPARATORS, ",", "\uff0c":
        lists = [text for text in texts if mark in text]
        if mark not in SEPARATORS:
            lists = [
                text
                for text in lists
                if text.count(mark) > 1 or any(part.strip() in texts for part in text.split(mark))
            ]
        holders = sum(map(texts.__getitem__, lists))
        if holders > (FEW_LISTS if mark in SEPARATORS else 4 * FEW_LISTS) * counts.sum():
            return mark, holders
    return None


def likely_placeholder(encoded: Encoded) -> tuple[Any, int] | None:
    """Return a value that seems to stand for "none", and how many nodes have it.

    It is suspect if it outnumbers the real blanks. A word is also suspect if it is common, but -1 may be a class.
    """
    frequencies = encoded.labels.frequencies()
    known = int(encoded.labels.present().sum())
    blanks = len(encoded.labels.indptr) - 1 - known
    for code in encoded.labels.commonest(100).tolist():
        value = encoded.values[code]
        is_common = 10 * frequencies[code] >= known and as_typed(value) != "-1"
        if as_typed(value) in PLACEHOLDERS and (frequencies[code] > blanks or is_common):
            return value, int(frequencies[code])
    return None


def identity_of(value: Any, exact: bool) -> tuple[str, Any]:
    """Return a sortable key that two values share only if they mean the same: 0 is not false."""
    if isinstance(value, str):
        return "text", value if exact else fold_spelling(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return "number", value
    return type(value).__name__, repr(value)


def encode_values(
    raw: Sequence[Any],
    separator: str | None = None,
    exact: bool = False,
    missing: Collection[str] = (),
    fingerprints: Ints | None = None,
) -> Encoded:
    """Encode one property of every node. Ties between values go by their codes.

    Those follow sort order; or with the nodes' `fingerprints`, who holds each value, so that no spelling matters.
    """
    nodes = [node for node, value in enumerate(raw) if value is not None]
    flat: list[Any] = []  # A list for each node would set off the garbage collector again and again.
    sizes = []
    for node in nodes:
        row = split_values(raw[node], separator, missing)
        flat += row
        sizes.append(len(row))
    spellings, spelling_of = distinct_values(flat)
    counts = np.bincount(spelling_of, minlength=len(spellings)).tolist()
    identities = [identity_of(spelling, exact) for spelling in spellings]
    commonest: dict[tuple[str, Any], int] = {}
    for place, identity in enumerate(identities):
        rival = commonest.setdefault(identity, place)
        if rival != place and (-counts[place], repr(spellings[place])) < (-counts[rival], repr(spellings[rival])):
            commonest[identity] = place
    ordered = list(commonest) if fingerprints is not None else sorted(commonest)
    code_of = {identity: code for code, identity in enumerate(ordered)}
    owners = np.repeat(np.array(nodes, np.int64), sizes)
    codes = np.fromiter(map(code_of.__getitem__, identities), np.int64, len(identities))[spelling_of]
    if fingerprints is not None:
        # A random order, since one by frequency or by first holder would give held-out values away.
        order = np.argsort(np.bincount(codes, uniform_draws(fingerprints[owners] + 2**36, 0)) % 1, kind="stable")
        ordered = [ordered[code] for code in order.tolist()]
        codes = np.argsort(order)[codes]
    labels = labels_of_pairs(owners, codes, len(raw), len(code_of))
    lists = sum(_is_collection(raw[node]) for node, size in zip(nodes, sizes, strict=True) if size)
    is_list = bool(separator) or 0 < np.count_nonzero(labels.present()) <= 2 * lists
    odd_lists = [] if is_list else np.flatnonzero(labels.sizes() > 1).tolist()
    if odd_lists:
        labels = labels_from(labels.colours(), labels.value_count)
    values = [spellings[commonest[identity]] for identity in ordered]
    return Encoded(labels, values, bool(is_list), len(spellings) - len(code_of), odd_lists)


def distinct_values(values: list[Any]) -> tuple[list[Any], Ints]:
    """Return the distinct values, and the place of each among them. Equal ones of two types, as 1 and 1.0, are two."""
    is_plain = set(map(type, values)) <= {str, int}
    keys = values if is_plain else list(zip(map(type, values), map(_hashable, values), strict=True))
    place_of: defaultdict[Any, int] = defaultdict(count().__next__)
    places = np.fromiter(map(place_of.__getitem__, keys), np.int64, len(keys))
    return list(place_of) if is_plain else [value for _, value in place_of], places


def merge_codes(encoded: Encoded, keys: Sequence[object]) -> tuple[Encoded, Ints]:
    """Make one value of those with equal keys, in its commonest spelling. Also return each old code's new one."""
    labels = encoded.labels
    leaders: dict[object, int] = {}
    for code in np.argsort(-labels.frequencies(), kind="stable").tolist():
        leaders.setdefault(keys[code], code)
    kept, codes = np.unique([leaders[key] for key in keys], return_inverse=True)
    merged = labels_of_pairs(row_of_each(labels.indptr), codes[labels.codes], len(labels.indptr) - 1, len(kept))
    spellings = encoded.merged_spellings + len(keys) - len(kept)
    return Encoded(merged, [encoded.values[code] for code in kept], encoded.is_list, spellings), codes


def labels_of_pairs(owners: Ints, codes: Ints, node_count: int, value_count: int) -> Labels:
    """Return sorted rows in which no code is repeated."""
    size = max(value_count, 1)
    pairs = np.sort(owners.astype(np.int64) * size + codes)
    owners, codes = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], size)
    return Labels(pointers(np.bincount(owners, minlength=node_count)), codes.astype(np.int32), value_count)


def _hashable(value: Any) -> Hashable:
    if isinstance(value, bytearray):
        return bytes(value)
    if isinstance(value, Hashable):
        return value
    if isinstance(value, dict | list | set | np.ndarray):
        raise InputError(f"{value!r:.60} cannot be a value. Use a text, number or date, or a flat list of them.")
    raise InputError(f"A {type(value).__name__} cannot be predicted. Choose another property.")
