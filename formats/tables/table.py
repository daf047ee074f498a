"""A whole table, by column, with or without a header."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ...core.errors import InputError, suggestion
from ...core.flags import flag
from ..decoding import InputFile
from .containers import all_rows, rows_from_header
from .headings import HEADER_WITHIN, Heading, Role, Row, naming, parse_heading, position_of


@dataclass(frozen=True)
class Table:
    file: InputFile
    columns: list[Heading]
    cells: list[list[Any]]  # By column.
    lines: list[int]  # Where each row starts in the file.

    def find(self, role: Role) -> int | None:
        place = position_of(self.columns, role)
        if place is not None and self.columns.count(self.columns[place]) > 1:
            raise InputError(f"{self.file} has two columns named {self.columns[place].name!r}. Rename one.")
        return place

    def require(self, role: Role) -> int:
        if (place := self.find(role)) is None:
            raise _missing(self.file, role, self.columns)
        return place

    def where(self, row: int) -> str:
        return f"{self.file}, line {self.lines[row]}"

    def ids(self, place: int, what: str) -> list[str]:
        cells = self.cells[place]
        if "" in cells:
            raise InputError(f"{self.where(cells.index(''))}: the {what} is empty. Fill it in, or delete the row.")
        if list in set(map(type, cells)):
            raise InputError(f"{self.file}: the {what} column {self.columns[place].name!r} holds lists. Name another.")
        return cells


def _missing(file: InputFile, role: Role, columns: Sequence[Heading]) -> InputError:
    name = role.chosen or next(usual for usual in role.usual if ":" not in usual)
    choices = suggestion(name, [column.name[:40] for column in columns if column.name])
    order = f" The links come first, and the nodes after {flag('nodes')}." if role.option in ("id", "source") else ""
    return InputError(
        f"{file} has no column {name!r} in its header. {choices} {flag(role.option)} names the column.{order}"
    )


def read_table(file: InputFile, roles: Sequence[Role], fallback: Sequence[str]) -> Table:
    """Read a table whose header has all `roles`. Without a header, its columns get the `fallback` names."""
    if rows := rows_from_header(file, naming(roles)):
        return _collect(file, next(rows)[1], rows)
    return _headerless(file, list(all_rows(file)), roles, fallback)


def full_rows(file: InputFile, names: list[str], rows: Iterator[Row]) -> Iterator[Row]:
    """Refuse rows that are wider than the header, and drop its repeats, which joined files have."""
    for line, cells in rows:
        if any(cells[len(names) :]):
            problem = f"{len(cells)} cells for {len(names)} columns."
            file.broken_record(line, problem, "Put quotes around any cell that holds the delimiter.")
        elif cells[0] != names[0] or [cell for cell in cells if cell] != [name for name in names if name]:
            yield line, cells


def _collect(file: InputFile, names: list[str], rows: Iterator[Row]) -> Table:
    width = len(names)
    flat: list[Any] = []
    lines = []
    for line, cells in full_rows(file, names, rows):
        flat += cells if len(cells) == width else (cells + [""] * width)[:width]
        lines.append(line)
    return Table(file, list(map(parse_heading, names)), [flat[place::width] for place in range(width)], lines)


def _headerless(file: InputFile, rows: list[Row], roles: Sequence[Role], names: Sequence[str]) -> Table:
    if not rows:
        raise InputError(f"{file} is empty. It needs a header such as {','.join(names[:2])}, and rows.")
    start = rows[0][1]
    later = {str(cell) for _, cells in rows[1:1000] for cell in cells}
    # Taking an unknown header for data would invent nodes, so the first row must look like data.
    is_data = re.search(r"\d\d|^\d", start[0]) or later.intersection(start)
    if not is_data or not 2 <= len(start) <= len(names) or any(role.chosen for role in roles):
        columns = [parse_heading(cell) for cell in max((cells for _, cells in rows[:HEADER_WITHIN]), key=len)]
        raise _missing(file, next((role for role in roles if position_of(columns, role) is None), roles[0]), columns)
    width = min(max(len(cells) for _, cells in rows), len(names))
    return _collect(file, list(names[:width]), iter(rows))
