"""What the text of a cell means: a node's id, a weight, or a typed property."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

from ...core.errors import InputError
from .delimited import Table

_DOI = re.compile(r"(?:https?://(?:dx\.)?doi\.org/|doi: ?)?(10\.\d{4,9}/.+)", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2},\d{3}")
_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("int", "long", "short", "byte"), int),
    **dict.fromkeys(("float", "double"), float),
    "boolean": lambda cell: bool(["false", "true"].index(cell.lower())),
}


def id_key(cell: str) -> str:
    """Return what ids are matched by: their text, except that a DOI has no case and no prefix.

    >>> id_key("https://doi.org/10.1109/TVCG.1"), id_key("007")
    ('10.1109/tvcg.1', '007')
    """
    match = _DOI.fullmatch(cell)
    return match[1].lower() if match else unicodedata.normalize("NFC", cell)


def parse_weights(cells: Sequence[str], where: Callable[[int], str]) -> list[Any]:
    """Read numbers with a decimal point or comma. An empty cell gives None, and other text stays as it is."""
    distinct = dict.fromkeys(cells)
    numbers = [cell for cell in distinct if _NUMBER.fullmatch(cell)]
    commas = [cell for cell in numbers if "," in cell]
    if commas and (any("." in cell for cell in numbers) or all(map(_THOUSANDS_OR_DECIMAL.fullmatch, commas))):
        raise InputError(
            f"{where(cells.index(commas[0]))}: the comma in the weight {commas[0]!r} could mark decimals or "
            "thousands. Write all weights with a decimal point and no thousands mark."
        )
    parsed: dict[str, Any] = {"": None} | {cell: float(cell.replace(",", ".")) for cell in numbers}
    return [parsed.get(cell, cell) for cell in cells]


def typed_cells(table: Table, place: int) -> list[Any]:
    """Return a column in the type that its neo4j-admin header declares, or as text. Empty cells give None."""
    column = table.columns[place]
    convert = _TYPES.get(column.kind, str)
    values: list[Any] = []
    for row, cell in enumerate(table.cells[place]):
        try:
            items = [convert(item.strip()) for item in cell.split(";") if item.strip()] if column.is_array else None
            values.append((items if column.is_array else convert(cell)) if cell else None)
        except ValueError:
            raise InputError(
                f"{table.where(row)}: {cell!r:.40} is not of the type {column.kind} that the header of "
                f"{column.name!r} declares. Correct the cell or the header."
            ) from None
    return values
