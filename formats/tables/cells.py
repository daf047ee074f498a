"""What the text of a cell means: a weight, or a typed property."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from ...core.errors import InputError
from .headings import NESTED
from .table import Table

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2},\d{3}")
INTEGER_KINDS = "int", "long", "short", "byte"
_NO_NUMBER = {"", "nan", "na", "n/a", "#n/a", "<na>", "null", "none"}


def _integer(cell: str) -> int:
    if not -(2**63) <= (number := int(cell)) < 2**63:
        raise ValueError
    return number


_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(INTEGER_KINDS, _integer),
    **dict.fromkeys(("float", "double"), float),
    "boolean": lambda cell: bool(["false", "true"].index(cell.lower())),
}


def parse_weights(cells: Sequence[str], where: Callable[[int], str]) -> list[Any]:
    """Read numbers with a decimal point or comma. An empty cell or `n/a` gives None, and other text stays as it is."""
    distinct = dict.fromkeys(cells)
    numbers = [cell for cell in distinct if _NUMBER.fullmatch(cell)]
    commas = [cell for cell in numbers if "," in cell]
    if commas and (any("." in cell for cell in numbers) or all(map(_THOUSANDS_OR_DECIMAL.fullmatch, commas))):
        raise InputError(
            f"{where(cells.index(commas[0]))}: the comma in the weight {commas[0]!r} could mark decimals or "
            "thousands. Write all weights with a decimal point and no thousands mark."
        )
    parsed: dict[str, Any] = {cell: None for cell in distinct if cell.lower() in _NO_NUMBER}
    parsed |= {cell: float(cell.replace(",", ".")) for cell in numbers}
    return [parsed.get(cell, cell) for cell in cells]


def typed_cells(table: Table, place: int) -> list[Any]:
    """Return a column in the type that its neo4j-admin header declares, or as text. Empty cells give None."""
    column = table.columns[place]
    if column.kind == NESTED:
        raise InputError(f"{table.file}: the column {column.name!r} holds nested records. Flatten it, or name another.")
    convert = _TYPES.get(column.kind, str)
    values: list[Any] = []
    for row, cell in enumerate(table.cells[place]):
        if isinstance(cell, list):
            values.append(cell or None)
            continue
        try:
            items = [convert(item.strip()) for item in cell.split(";") if item.strip()] if column.is_array else None
            values.append((items if column.is_array else convert(cell)) if cell else None)
        except ValueError:
            raise InputError(
                f"{table.where(row)}: {cell!r:.40} is not of the type {column.kind} that the header of "
                f"{column.name!r} declares. Correct the cell or the header."
            ) from None
    return values
