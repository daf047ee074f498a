"""Delimited text as people save it: any usual delimiter, title rows, comments, and quotes kept or broken."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from ..decoding import MAX_BYTES, InputFile
from .headings import HEADER_WITHIN, INVISIBLE, IsHeader, Row

DELIMITERS = ",\t;|"
# No group is possessive: those match wrongly in Python before 3.11.5, which Debian 12 has.
_QUOTED = r' *+"[^"]*+(?:""[^"]*+)*"(?!")[ \xa0]*+'


def find_header(text: str, is_header: IsHeader) -> tuple[int, str] | None:
    """Return how many lines stand before the header, and the delimiter that splits it into most columns."""
    csv.field_size_limit(MAX_BYTES - 1)
    lines = enumerate(text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    content = {at: line for at, line in lines if line.strip() and not re.match(r"\s*[#%](?!\w*[,;\t])", line)}
    for number, line in content.items():
        splits = {mark: next(csv.reader([line], delimiter=mark, skipinitialspace=True)) for mark in DELIMITERS}
        delimiter = max(splits, key=lambda mark: len(splits[mark]))
        cells = splits[delimiter]
        if len(cells) > 1 and is_header(cells):
            return number, delimiter
        if len(cells) > 1 and (len(line) > 5_000 or (all(cells) and cells[0].isdigit())):
            return None  # The data has begun, and a later row only happens to hold a column's name.
    # Spaces separate a header only on the first line, or any title could pass for one.
    for number, line in islice(content.items(), 1):
        if len(line.split()) <= 3 and is_header(line.split()):
            return number, " " if len(line.split()) > 1 else ","
    return None


def rows_from(file: InputFile, skip: int, delimiter: str) -> Iterator[Row]:
    """Yield the header and the rows below it."""
    as_typed = delimiter == "\t" and quotes_are_text(islice(file.lines(), skip, None))
    return _rows(file, islice(file.lines(), skip, None), delimiter, skip, as_typed)


def rows_without_header(file: InputFile) -> Iterator[Row]:
    """Yield all rows but comments, split as the first suggests."""
    lines = ["\n" if line.lstrip(" \t").startswith(("#", "%")) else line for line in file.lines()]
    first = next((line.strip() for line in lines if line.strip()), "")
    counts = {delimiter: first.count(delimiter) for delimiter in DELIMITERS}
    spaced = file.ending != "csv" and re.match(r"[^\s,;|]+ +[^\s,;|]", first) and not counts["\t"]
    delimiter = " " if spaced or not any(counts.values()) else max(counts, key=counts.__getitem__)
    return _rows(file, lines, delimiter, 0, delimiter == "\t" and quotes_are_text(lines))


def quotes_are_text(lines: Iterable[str]) -> bool:
    """Say whether tab-separated text was written without quoting, as databases do and spreadsheets do not.

    It was if each line is a whole row, and some cell starts with a quote that does not enclose it.
    """
    tabs = None
    stray_quote = False
    for line in lines:
        if line.strip():
            tabs = tabs or line.rstrip().count("\t")
            if line.count("\t") < tabs or line.rstrip().count("\t") > tabs:
                return False
            if '"' in line and not stray_quote:
                quoted = [cell for cell in line.rstrip("\n").split("\t") if cell.lstrip().startswith('"')]
                stray_quote = not all(re.fullmatch(_QUOTED, cell) for cell in quoted)
    return stray_quote


def _rows(file: InputFile, lines: Iterable[str], delimiter: str, skip: int, as_typed: bool) -> Iterator[Row]:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    if as_typed:
        rows: Iterable[Row] = ((number, line.split(delimiter)) for number, line in enumerate(lines, skip + 1))
    else:
        rows = _unquoted_rows(file, lines, delimiter, skip)
    for number, row in rows:
        cells = [cell.strip(INVISIBLE) for cell in row]
        if any(cells) and not cells[0].startswith("```"):
            yield number, cells


def _unquoted_rows(file: InputFile, lines: Iterable[str], delimiter: str, skip: int) -> Iterator[Row]:
    taken: list[str] = []

    again: deque[str] = deque()  # What a broken row had swallowed.
    unread = iter(lines)

    def remembered() -> Iterator[str]:
        while line := again.popleft() if again else next(unread, ""):
            taken.append(line)
            yield line

    csv.field_size_limit(MAX_BYTES - 1)
    reader = csv.reader(source := remembered(), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = skip + 1
    while True:
        cells: list[str] | None
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            while "".join(taken).count('"') % 2 and len(taken) < 1_000 and next(source, None):
                pass  # A later cell of this row may go on over several lines.
            cells = _split_leniently("".join(taken).rstrip("\n"), delimiter)
        if cells is None:
            way_out = "Close it, or double it inside quotes. Is the file cut short?"
            file.broken_record(number, "a quote is never closed.", way_out)
            again.extendleft(reversed(taken[1:]))
            del taken[1:]
            reader = csv.reader(source := remembered(), delimiter=delimiter, skipinitialspace=True, strict=True)
        else:
            yield number, cells
        number += len(taken)
        taken.clear()


def cell_pattern(delimiter: str, has_quoting: bool = True) -> re.Pattern[str]:
    """Match a `cell` and its `end`. Spaces may follow a closing quote, and a cell such as `"Big" data` is whole."""
    mark = re.escape(delimiter)
    cell = rf'{_QUOTED}| *+(?!")[^{mark}\n]*+|(?:[^"{mark}\n]*+"[^"{mark}\n]*+")+[^"{mark}\n]*+'
    as_typed = rf"[^{mark}\n]*+"
    return re.compile(rf"(?P<cell>{cell if has_quoting else as_typed})(?P<end>{mark}|\n|\Z)")


def unquoted(cell: str) -> str:
    return cell.strip(INVISIBLE)[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, cell) else cell


def _split_leniently(text: str, delimiter: str) -> list[str] | None:
    pattern = cell_pattern(delimiter)
    cells = []
    position = 0
    while (match := pattern.match(text, position)) and match["end"] != "\n":
        cells.append(unquoted(match["cell"]))
        if not match["end"]:
            return cells
        position = match.end()
    return None
