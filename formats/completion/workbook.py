"""Workbooks. An `.xlsx` is patched; of any other, the cells are copied into one."""

import io
from typing import Any, BinaryIO

from ..bibliographic.table import header_test
from ..decoding import InputFile
from ..tables.excel import grids, sheets
from .cells import KeywordColumns
from .patching import Edits, Writer


class WorkbookWriter(Writer):
    def __init__(self, file: InputFile) -> None:
        super().__init__(file)
        self.columns = KeywordColumns(file)
        self.keeps_commas = self.columns.separator != ", "
        self.ending = None if file.head.startswith(b"PK") and b"xl/" in file.head and file.ending != "xlsb" else ".xlsx"

    def write(self, edits: Edits, copy: BinaryIO) -> None:
        import openpyxl

        book = self._converted() if self.ending else openpyxl.load_workbook(io.BytesIO(self.file.data()))
        header = self.columns.header_line, self.columns.names
        name, rows = next(sheet for sheet in sheets(self.file).items() if header in sheet[1])
        is_header = header_test(self.file)
        for line, cells in rows:
            changes: dict[int, Any] = {}
            if any(edits.get(line, ())):
                changes = self.columns.changes(cells, edits[line][0])
            elif line not in edits and is_header(cells):
                changes = dict(enumerate(self.columns.new_names, len(self.columns.names)))
            for place, text in changes.items():
                _set(book[name].cell(line, place + 1), text)
        _keep_all_digits(book)
        book.save(copy)

    def _converted(self) -> Any:
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, grid in grids(self.file).items():
            sheet = book.create_sheet(name)
            for line, row in enumerate(grid, 1):
                for column, value in enumerate(row, 1):
                    if value != "":
                        _set(sheet.cell(line, column), value)
        return book


def _set(cell: Any, value: Any) -> None:
    """Text stays text, although openpyxl takes one that starts with `=` for a formula."""
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value) or None if isinstance(value, str) else value
    if isinstance(cell.value, str):
        cell.data_type = "s"


def _keep_all_digits(book: Any) -> None:
    """openpyxl writes 16 digits of a number, and a long article number has 17."""
    for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
        if type(cell.value) in (int, float) and float(f"{cell.value:.16g}") != cell.value:
            cell.value = repr(cell.value)
            cell.data_type = "n"
