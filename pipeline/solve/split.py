"""Hiding the known values that come last by a property, as a scheduled job meets the newest nodes blank."""

import re
from typing import Any

import numpy as np

from ...core.columns import ORDER
from ...core.compiled import Mask
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.dataset import Dataset
from ...core.graph.values import PLACEHOLDERS, as_typed, is_missing

_NUMBER = re.compile(r"[+-]?\d+\.?\d*(?:[eE][+-]?\d+)?", re.ASCII)
_ISO_DATE = re.compile(r"\d{4}-\d\d")
_OTHER_DATE = re.compile(
    r"\d\d?[./-]\d|(?:\d+[ -])?(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\W+\d|\d{4} [A-Z]"
)


def latest_known(dataset: Dataset, share: float) -> tuple[Mask, str] | None:
    """Return the known nodes to hide, and which they are in words; or None if no column gives an order.

    Nodes that tie stay together, so the share is only as near as that allows. Those without the property stay known.
    """
    name = next((column.name for column in dataset.columns if column.kind is ORDER), None)
    if name is None:
        return None
    [cells] = dataset.columns.of(ORDER)
    nodes = np.array([node for node in np.flatnonzero(dataset.known.present()) if _has_order(cells[node])], int)
    _, first, ranks = np.unique(_sort_keys(cells[nodes].tolist()), return_index=True, return_inverse=True)
    if len(first) < 2:
        raise InputError(
            f"The known nodes do not differ in {name!r}, so {flag('split_by')} cannot part them. Name another."
        )
    from_here = np.cumsum(np.bincount(ranks)[::-1])[::-1]
    start = 1 + int(np.abs(from_here[1:] - share * len(nodes)).argmin())
    hidden = np.zeros(len(cells), bool)
    hidden[nodes[ranks >= start]] = True
    return hidden, f"{name} from {cells[nodes[first[start]]]} on"


def _has_order(cell: Any) -> bool:
    return not is_missing(cell) and not (isinstance(cell, str) and as_typed(cell) in PLACEHOLDERS - {"-1"})


def _sort_keys(cells: list[Any]) -> list[float] | list[str]:
    """Order numbers by size, also in a file's texts. Dates sort rightly as ISO texts."""
    texts = list(map(str, cells))
    others = [text for text in texts if not _NUMBER.fullmatch(text)]
    if not others:
        return list(map(float, texts))
    if odd := next(filter(_OTHER_DATE.match, others), None):
        raise InputError(
            f"{flag('split_by')} cannot order dates such as {odd!r:.40}. Write them in digits, the year first."
        )
    if 2 * len(others) < len(texts) and not all(map(_ISO_DATE.match, others)):
        raise InputError(f"{flag('split_by')} found {others[0]!r:.40} among numbers. Correct it, or leave it empty.")
    return texts
