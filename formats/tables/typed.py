"""Cells that their file stores with a type."""

import datetime
from typing import Any

from .headings import INVISIBLE


def cell_as_text(cell: Any) -> str:
    """Return a typed cell as it would stand in a CSV.

    >>> [cell_as_text(cell) for cell in (2020.0, 0.5, True, None, float("nan"))]
    ['2020', '0.5', 'true', '', '']
    """
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53:
        return str(int(cell))
    return cell.isoformat() if isinstance(cell, datetime.date) else str(cell).strip(INVISIBLE)
