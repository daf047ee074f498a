"""What the exports in the form of a table share."""

import re
from collections.abc import Callable, Iterator

from ...core.errors import InputError
from ..decoding import InputFile
from ..tables.containers import rows_from_header
from ..tables.headings import Role, naming, parse_heading, plain
from ..tables.table import full_rows
from .paper import Paper
from .tagged import CUT_SHORT

_BETWEEN_ITEMS = re.compile(r"(?<!&amp)(?<!&[lg]t);")
WOS_IDS = "ut", "utuniquewosid", "utuniqueid"


class Cells:
    def __init__(self, line: int, places: dict[str, int], cells: list[object]) -> None:
        self.line = line
        self._places = places
        self._cells = cells

    def text(self, *names: str) -> str:
        """Return the first cell that is not empty, among the columns with these plain names."""
        for name in names:
            if name in self._places and (cell := self._cells[self._places[name]]):
                return "; ".join(map(str, cell)) if isinstance(cell, list) else str(cell)
        return ""

    def items(self, *names: str) -> list[str]:
        return _BETWEEN_ITEMS.split(self.text(*names))


def table_papers(file: InputFile, title_names: tuple[str, ...], read_row: Callable[[Cells], Paper]) -> Iterator[Paper]:
    rows = rows_from_header(file, naming([Role("", None, title_names)]))
    if rows is None:
        raise InputError(f"{file} has no header with a column of titles. Export it again, or check --format.")
    _, names = next(rows)
    places = {plain(parse_heading(name).name): place for place, name in reversed(list(enumerate(names))) if name}
    # In Web of Science nothing that is read follows the id, and editors trim the empty cells there.
    width = next((place for name, place in places.items() if name in WOS_IDS), max(places.values())) + 1
    for line, cells in full_rows(file, names, rows):
        if len(cells) < width:
            raise file.error(line, f"this record has {len(cells)} of {width} cells. {CUT_SHORT}")
        paper = read_row(Cells(line, places, cells + [""] * (len(names) - len(cells))))
        if not (paper.ids or paper.doi or paper.year):
            raise file.error(line, "this row has no id, DOI or year, so it is no paper. Delete it, or complete it.")
        yield paper
