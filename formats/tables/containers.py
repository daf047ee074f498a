"""The rows of a table, whether it is delimited text, a workbook or Parquet."""

from collections.abc import Iterator
from itertools import chain

from ..decoding import InputFile
from . import delimited, excel, parquet
from .headings import HEADER_WITHIN, IsHeader, Row

_WORKBOOK_PARTS = b"xl/", b"opendocument.spreadsheet"


def is_workbook(file: InputFile) -> bool:
    if file.head.startswith(b"PK\x03\x04"):
        return any(part in file.head for part in _WORKBOOK_PARTS)
    return file.head.startswith(b"\xd0\xcf\x11\xe0")


def is_plain_text(file: InputFile) -> bool:
    """Say whether a line could be added to it."""
    return not (is_workbook(file) or parquet.is_parquet(file) or file.path.read_bytes().startswith(b"\x1f\x8b"))


def rows_from_header(file: InputFile, is_header: IsHeader) -> Iterator[Row] | None:
    """Return the header and the rows below it, or None without such a header. Of several sheets, the first with it."""
    if is_workbook(file):
        for sheet in excel.sheets(file).values():
            for place, (_, cells) in enumerate(sheet[:HEADER_WITHIN]):
                if sum(map(bool, cells)) > 1 and is_header(cells):
                    return iter(sheet[place:])
        return None
    if parquet.is_parquet(file):
        return parquet.rows(file) if is_header(parquet.header(file)) else None
    found = delimited.find_header(file.head_text, is_header)
    return found and _lazily(file, *found)


def _lazily(file: InputFile, skip: int, delimiter: str) -> Iterator[Row]:
    """Telling a format needs only its header, so the file is not decoded until a row is asked for."""
    yield from delimited.rows_from(file, skip, delimiter)


def all_rows(file: InputFile) -> Iterator[Row]:
    """Return the rows of a table in which no header was found."""
    if is_workbook(file):
        return chain.from_iterable([sheet for sheet in excel.sheets(file).values() if sheet][:1])
    return parquet.rows(file) if parquet.is_parquet(file) else delimited.rows_without_header(file)
