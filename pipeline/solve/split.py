"""Hiding the known values that come last by a property, as a scheduled job meets the newest nodes blank."""

import re
from typing import Any

import numpy as np

from ...core.columns import ORDER
from ...core.compiled import Mask
from ...core.errors import InputError
from ...core.graph.dataset import Dataset
from ...core.graph.values import is_missing


def latest_known(dataset: Dataset, share: float) -> tuple[Mask, str] | None:
    """Return the known nodes to hide, and which they are in words; or None if no column gives an order.

    Nodes that tie stay together, so the share is only as near as that allows. Those without the property stay known.
    """
    name = next((column.name for column in dataset.columns if column.kind is ORDER), None)
    if name is None:
        return None
    [cells] = dataset.columns.of(ORDER)
    nodes = np.array([node for node in np.flatnonzero(dataset.known.present()) if not is_missing(cells[node])], int)
    _, first, ranks = np.unique(_sort_keys(cells[nodes].tolist()), return_index=True, return_inverse=True)
    if len(first) < 2:
        raise InputError(f"The known nodes do not differ in {name!r}, so --split-by cannot part them. Name another.")
    from_here = np.cumsum(np.bincount(ranks)[::-1])[::-1]
    start = 1 + int(np.abs(from_here[1:] - share * len(nodes)).argmin())
    hidden = np.zeros(len(cells), bool)
    hidden[nodes[ranks >= start]] = True
    return hidden, f"{name} from {cells[nodes[first[start]]]} on"


def _sort_keys(cells: list[Any]) -> list[float] | list[str]:
    """Order numbers by size, also in a file's texts. Dates sort rightly as ISO texts."""
    try:
        return [float(cell) for cell in cells]
    except (TypeError, ValueError):
        texts = list(map(str, cells))
    if odd := next((text for text in texts if re.match(r"\d\d?[./-]\d\d?[./-]\d\d", text)), None):
        raise InputError(f"--split-by cannot order dates such as {odd!r:.40}. Write them with the year first.")
    return texts
