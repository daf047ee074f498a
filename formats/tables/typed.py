"""Cells that their file stores with a type."""

import datetime
from decimal import Decimal
from typing import Any

from .headings import INVISIBLE


def cell_as_text(cell: Any) -> str:
    """Return a typed cell as it would stand in a CSV.

    >>> [cell_as_text(cell) for cell in (2020.0, 0.5, True, None, float("nan"))]
    ['2020', '0.5', 'true', '', '']
    """
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, bytes):  # Some writers of Parquet do not mark their texts as such.
        try:
            return cell.decode().strip(INVISIBLE)
        except UnicodeDecodeError:
            return cell.hex()
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53:
        return str(int(cell))
    return cell.isoformat() if isinstance(cell, datetime.date) else str(cell).strip(INVISIBLE)


def plain_items(items: list[Any]) -> list[Any]:
    """Return a typed list in the types that the rest of a run, and Neo4j, can hold."""
    kinds = set(map(type, items)) - {type(None)}
    if kinds <= {str, float, bool} or (kinds == {int} and max(filter(None, items), default=0) < 2**63):
        return items
    return [None if item is None else float(item) if kinds == {Decimal} else cell_as_text(item) for item in items]
