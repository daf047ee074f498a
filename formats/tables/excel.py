"""Excel and OpenDocument workbooks. Their rows are numbered as lines."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ...core.errors import InputError
from ..decoding import MAX_BYTES, InputFile
from .headings import Row
from .typed import cell_as_text

MOST_CELLS = 100_000_000  # A sheet is held as a full grid, however few of its cells are used.


@lru_cache(maxsize=1)  # Telling the format and reading it would otherwise each parse the file.
def sheets(file: InputFile) -> dict[str, list[Row]]:
    return {name: list(_rows(grid)) for name, grid in grids(file).items()}


def grids(file: InputFile) -> dict[str, list[list[Any]]]:
    """Return the typed cells of each visible sheet."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    data = file.data()
    try:
        if data.startswith(b"PK"):
            _check_stated_sizes(file, zipfile.ZipFile(io.BytesIO(data)))
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = [sheet.name for sheet in workbook.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        return {name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in shown}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged archive fails in many ways.
        raise InputError(f"{file} is not a workbook that can be read: {error}. Save the sheet as CSV.") from None


def _check_stated_sizes(file: InputFile, archive: zipfile.ZipFile) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
        raise file.too_large()
    for name in archive.namelist():
        with archive.open(name) as part:
            if corner := re.search(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"', part.read(4096)):
                columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(corner[1])))
                if columns * int(corner[2]) > MOST_CELLS:
                    raise InputError(f"{file} has a sheet of over {MOST_CELLS:,} cells. Save the used part as CSV.")


def _rows(grid: list[list[Any]]) -> Iterator[Row]:
    for number, row in enumerate(grid, 1):
        if any(cells := [cell_as_text(cell) for cell in row]):
            yield number, cells
