"""Which cells of a table of papers change, whatever kind of file holds it."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..bibliographic.additions import NOTE_FIELD
from ..bibliographic.columns import DATABASE_IDS, places_in
from ..bibliographic.table import rows_of_papers
from ..decoding import InputFile
from ..tables.lists import is_quoted_list, parse_list
from .edits import Edit, usual_separator
from .json import without_earlier

SAMPLE = 500  # Rows, which show how the table writes its lists.


class KeywordColumns:
    def __init__(self, file: InputFile) -> None:
        rows = rows_of_papers(file)
        self.header_line, self.names = next(rows)
        places = places_in(self.names)
        has_tags = "UT" in self.names
        self.new_names: list[str] = []
        self.keywords = places.get("keywords") or places.get("openalex_keywords")
        self.keywords = self.keywords or [self._add("DE" if has_tags else "Author Keywords")]
        self.note = places["note"][0] if "note" in places else self._add("NT" if has_tags else NOTE_FIELD)
        lists = [self._cell(cells, self._listing(cells)) for _, cells in islice(rows, SAMPLE)]
        self.has_lists = any(isinstance(cell, list) for cell in lists)
        self.has_written_lists = any(map(is_quoted_list, lists))
        is_openalex = self.keywords == places.get("openalex_keywords")
        self.separator = usual_separator(map(str, lists), "|" if is_openalex else "; ")
        if self.separator == ", " and (any(map(places.get, DATABASE_IDS)) or self.has_lists or self.has_written_lists):
            self.separator = "|" if is_openalex else "; "  # The commas stand inside keywords.

    @property
    def width(self) -> int:
        return len(self.names) + len(self.new_names)

    def changes(self, cells: Sequence[Any], edit: Edit) -> dict[int, Any]:
        place = self._listing(cells)
        return {
            place: self._relisted(self._cell(cells, place), edit),
            self.note: edit.renoted(str(self._cell(cells, self.note))),
        }

    def _add(self, name: str) -> int:
        self.new_names.append(name)
        return self.width - 1

    def _cell(self, cells: Sequence[Any], place: int) -> Any:
        return cells[place] if place < len(cells) and cells[place] is not None else ""

    def _listing(self, cells: Sequence[Any]) -> int:
        assert self.keywords
        return next((place for place in self.keywords if self._cell(cells, place)), self.keywords[0])

    def _relisted(self, cell: Any, edit: Edit) -> Any:
        if isinstance(cell, list) or (self.has_lists and not cell):
            return [*without_earlier(cell or [], edit), *edit.added]
        if is_quoted_list(cell) or (self.has_written_lists and not edit.has_own):
            return repr([*without_earlier(parse_list(cell) if edit.has_own else [], edit), *edit.added])
        own = usual_separator([str(cell)], self.separator)
        return edit.relisted(str(cell), self.separator if own == ", " else own)
