"""Tables as people save them: any usual delimiter, title rows, comments, or no header at all."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ...core.errors import InputError, suggestion
from ..decoding import MAX_BYTES, kind_of, read_text

DELIMITERS = ",\t;|"
HEADER_WITHIN = 50  # Lines.
_ADMIN_HEADER = re.compile(
    r"(.*?):(ID|START_ID|END_ID|LABEL|TYPE|IGNORE|string|char|int|long|short|byte|float|double|boolean"
    r"|date|datetime|localdatetime|time|localtime|duration|point)(\[\])?(?:\(.*\))?(?:\{.*\})?",
    re.IGNORECASE,
)
_INVISIBLE = " \t\n\xa0\u200b\ufeff\u2007\u202f\u3000"


class Role(NamedTuple):
    """A column that a table must have."""

    flag: str
    chosen: str | None
    usual: tuple[str, ...]


class Heading(NamedTuple):
    name: str
    kind: str = ""  # From a neo4j-admin header such as `year:int`, in lower case.
    is_array: bool = False


def plain(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold()) or name


def _heading(header: str) -> Heading:
    header = header.strip(_INVISIBLE)
    match = _ADMIN_HEADER.fullmatch(header)
    return Heading(match[1].strip(), match[2].lower(), bool(match[3])) if match else Heading(header)


def _position(columns: Sequence[Heading], role: Role) -> int | None:
    if role.chosen is not None:
        wanted = _heading(role.chosen)
        for same in (lambda c: c == wanted, lambda c: plain(c.name) == plain(wanted.name) != ""):
            if found := [place for place, column in enumerate(columns) if same(column)]:
                return found[0]
        return None
    for usual in role.usual:
        for place, column in enumerate(columns):
            if usual in (":" + column.kind, plain(column.name)):
                return place
    return None


@dataclass(frozen=True)
class Table:
    path: Path
    columns: list[Heading]
    cells: list[list[str]]  # By column.
    lines: list[int]  # Where each row starts in the file.

    def find(self, role: Role) -> int | None:
        place = _position(self.columns, role)
        if place is not None and self.columns.count(self.columns[place]) > 1:
            raise InputError(f"{self.path} has two columns named {self.columns[place].name!r}. Rename one.")
        return place

    def require(self, role: Role) -> int:
        if (place := self.find(role)) is None:
            raise _missing(self.path, role, self.columns)
        return place

    def where(self, row: int) -> str:
        return f"{self.path}, line {self.lines[row]}"


def _missing(path: Path, role: Role, columns: Sequence[Heading]) -> InputError:
    name = role.chosen or next(usual for usual in role.usual if ":" not in usual)
    choices = suggestion(name, [column.name[:40] for column in columns if column.name])
    order = " The links come first, and the nodes after --nodes." if role.flag in ("--id", "--source") else ""
    return InputError(f"{path} has no column {name!r} in its header. {choices} {role.flag} names the column.{order}")


def read_table(path: Path, roles: Sequence[Role], fallback: Sequence[str], encoding: str | None) -> Table:
    """Read a table whose header has all `roles`. Without a header, its columns get the `fallback` names."""
    text = read_text(path, encoding)
    csv.field_size_limit(MAX_BYTES - 1)
    first_lines = [line.rstrip("\n") for line in islice(io.StringIO(text), HEADER_WITHIN)]
    if header := _find_header(first_lines, roles):
        line, delimiter = header
        rows = _rows(path, text, delimiter, line)
        return _collect(path, next(rows)[1], rows)
    return _headerless(path, text, roles, fallback)


def _find_header(lines: Sequence[str], roles: Sequence[Role]) -> tuple[int, str] | None:
    """Return the first line that names every role, and the delimiter that splits it into most columns."""

    def names_all(cells: list[str]) -> bool:
        return all(_position([_heading(cell) for cell in cells], role) is not None for role in roles)

    content = {
        at: line for at, line in enumerate(lines) if line.strip() and not re.match(r"\s*[#%](?!\w*[,;\t])", line)
    }
    for number, line in content.items():
        splits = {mark: next(csv.reader([line], delimiter=mark, skipinitialspace=True)) for mark in DELIMITERS}
        delimiter = max(splits, key=lambda mark: len(splits[mark]))
        cells = splits[delimiter]
        if len(cells) > 1 and names_all(cells):
            return number, delimiter
        if len(cells) > 1 and all(cells) and cells[0].isdigit():
            return None  # The data has begun, and a later row only happens to hold a column's name.
    # Spaces separate a header only on the first line, or any title could pass for one.
    for number, line in islice(content.items(), 1):
        if len(line.split()) <= 3 and names_all(line.split()):
            return number, " " if len(line.split()) > 1 else ","
    return None


def _rows(path: Path, text: str, delimiter: str, skip: int) -> Iterator[tuple[int, list[str]]]:
    """Yield the line on which each row starts, and its cells."""
    lines = io.StringIO(text).readlines()[skip:]
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    mark = re.escape(delimiter)
    cell = rf'(?: *+"(?:[^"]++|"")*+"[ \xa0]*| *+(?!")[^{mark}\n]*+)'
    well_quoted = re.compile(rf"{cell}(?:{mark}{cell})*\n?")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = 0
    for row in reader:
        # A stray quote swallows the following rows, and the reader does not mind.
        is_suspect = reader.line_num > start + 1 or reader.line_num == len(lines)
        if is_suspect and not well_quoted.fullmatch("".join(lines[start : reader.line_num])):
            raise InputError(
                f"{path}, line {skip + start + 1}: a quote is never closed. Close it, or double it inside quotes."
            )
        cells = [cell.strip(_INVISIBLE) for cell in row]
        if any(cells) and not cells[0].startswith("```"):
            yield skip + start + 1, cells
        start = reader.line_num


def _collect(path: Path, names: list[str], rows: Iterator[tuple[int, list[str]]]) -> Table:
    width = len(names)
    columns = [_heading(name) for name in names]
    flat: list[str] = []
    lines = []
    for line, cells in rows:
        if len(cells) != width:
            if any(cells[width:]):
                raise InputError(
                    f"{path}, line {line}: {len(cells)} cells for {width} columns. Put quotes around any "
                    "cell that holds the delimiter."
                )
            cells = (cells + [""] * width)[:width]
        if cells != names:  # Joined exports repeat their header.
            flat += cells
            lines.append(line)
    return Table(path, columns, [flat[place::width] for place in range(width)], lines)


def _headerless(path: Path, text: str, roles: Sequence[Role], names: Sequence[str]) -> Table:
    text = re.sub(r"(?m)^[ \t]*[#%].*", "", text)
    first = re.search(r"\S.*", text)
    if first is None:
        raise InputError(f"{path} is empty. It needs a header such as {','.join(names[:2])}, and rows.")
    counts = {delimiter: first[0].strip().count(delimiter) for delimiter in DELIMITERS}
    spaced = kind_of(path) != "csv" and re.match(r"[^\s,;|]+ +[^\s,;|]", first[0]) and not counts["\t"]
    delimiter = " " if spaced or not any(counts.values()) else max(counts, key=counts.__getitem__)
    rows = list(_rows(path, text, delimiter, 0))
    start = rows[0][1] if rows else []
    later = {cell for _, cells in rows[1:1000] for cell in cells}
    # Taking an unknown header for data would invent nodes, so the first row must look like data.
    is_data = start and (re.search(r"\d\d|^\d", start[0]) or later.intersection(start))
    if not is_data or not 2 <= len(start) <= len(names) or any(role.chosen for role in roles):
        heads = (cells for _, cells in rows[:HEADER_WITHIN])
        columns = [_heading(cell) for cell in max(heads, key=len, default=[])]
        raise _missing(path, next((r for r in roles if _position(columns, r) is None), roles[0]), columns)
    width = min(max(len(cells) for _, cells in rows), len(names))
    return _collect(path, list(names[:width]), iter(rows))
