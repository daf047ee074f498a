"""Any table of papers: CSV, tabs, a workbook or Parquet. `columns` says what its columns may be called."""

import re
from collections.abc import Iterator
from typing import Any

from ...core.errors import InputError
from ...core.flags import flag
from ..decoding import InputFile
from ..tables.containers import rows_from_header
from ..tables.headings import IsHeader, Row
from ..tables.lists import is_quoted_list, parse_list
from ..tables.table import full_rows
from .citations import split_references, split_terse_references
from .columns import Places, describes_papers, has_titles, places_in
from .identifiers import marked_doi, pubmed_id, scopus_id
from .paper import TERM_LISTS, Paper, make_paper
from .tagged import CUT_SHORT

_ID = re.compile(r"(?:https?://openalex\.org/)?W\d+|\d{3}(?:-\d{3}){3}-\d\d[\dX]|pub\.\d+")


class _Row:
    def __init__(self, places: Places, cells: list[object]) -> None:
        self._places = places
        self._cells = cells

    def text(self, field: str) -> str:
        for place in self._places.get(field, ()):
            if cell := self._cells[place]:
                return "; ".join(map(str, cell)) if isinstance(cell, list) else str(cell)
        return ""

    def listed(self, field: str) -> str:
        """The same for a list, which pandas may have written in brackets."""
        text = self.text(field)
        items = parse_list(text, bare_words=False) if text == "[]" or is_quoted_list(text) else None
        return text if items is None else "; ".join(str(item) for item in items if item is not None)


def header_test(file: InputFile) -> IsHeader:
    """A table that is to be read as papers needs only titles. But a notice above a real header may name those too."""
    return describes_papers if rows_from_header(file, describes_papers) else has_titles


def rows_of_papers(file: InputFile) -> Iterator[Row]:
    """Return the header and the rows below it."""
    if rows := rows_from_header(file, header_test(file)):
        return rows
    raise InputError(f"{file} has no header with a column of titles. Export it again, or check {flag('format')}.")


def papers(file: InputFile) -> Iterator[Paper]:
    rows = rows_of_papers(file)
    _, names = next(rows)
    places = places_in(names)
    # In Web of Science nothing that is read follows the id, and editors trim the empty cells there.
    width = (
        places["wos_id"][0] + 1 if "wos_id" in places else max(place for place, name in enumerate(names) if name) + 1
    )
    for line, cells in full_rows(file, names, rows):
        if len(cells) < width:
            file.broken_record(line, f"this record has {len(cells)} of {width} cells.", CUT_SHORT)
            continue
        row = _Row(places, cells + [""] * (len(names) - len(cells)))
        paper = _paper(line, row)
        if re.fullmatch(r"W|WO|WOS(:.{0,11})?", row.text("wos_id")):
            file.broken_record(line, f"{row.text('wos_id')!r:.40} is only the start of an id.", CUT_SHORT)
        elif paper.ids or paper.doi or paper.year or (paper.title and sum(map(bool, cells)) > 1):
            yield paper
        else:
            file.broken_record(line, "this row has no id, DOI or year, so it is no paper.", "Delete or complete it.")


def _paper(line: int, row: _Row) -> Paper:
    link = row.text("link")
    terms: dict[str, Any] = {name: [listed] for name in TERM_LISTS if (listed := row.listed(name))}
    return make_paper(
        line=line,
        ids=[
            row.text("wos_id"),
            row.text("scopus_id") or scopus_id(link),
            *map(row.text, ("lens_id", "openalex_id", "dimensions_id")),
            pubmed_id(row.text("pubmed_id")),
        ],
        doi=row.text("doi") or marked_doi(link),
        title=row.text("title"),
        abstract=row.text("abstract"),
        date=row.text("date"),
        venue=row.text("venue"),
        volume=row.text("volume"),
        pages=row.text("pages"),
        document_type=row.text("document_type"),
        authors=_authors(row.listed("authors")),
        references=_references(row.listed("references"), is_terse=bool(row.text("wos_id"))),
        note=row.text("note"),
        **terms,
    )


def _authors(text: str) -> list[str]:
    """Older Scopus exports and Embase put commas between the authors, and newer ones a number after each."""
    text = re.sub(r" \(\d+\)", "", text)
    return re.split(r"(?<!&amp);|\|" if ";" in text or "|" in text else r"(?<=\.),(?! Jr)", text)


def _references(text: str, is_terse: bool) -> list[str]:
    if _ID.match(text):
        return [each.rpartition("/")[2] for each in re.split("[;|]", text)]
    return split_terse_references(text) if is_terse else split_references(text)
