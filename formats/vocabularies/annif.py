"""Annif's vocabularies: TSV with a URI and a label, or CSV with a label for each language."""

import re
from collections.abc import Sequence

from ...core.terms.terminology import ANY_LANGUAGE, Concept
from ..decoding import InputFile
from ..tables.containers import rows_from_header
from ..tables.headings import INVISIBLE, plain
from ..tables.table import full_rows
from .plain_list import cells_of

_URI = r"<[^<>\t]*>|[a-z]+://\S+"
_ROW = re.compile(rf'\s*"?({_URI})"?(?:[ \t]([^\t]*).*)?\s*')


def is_tsv(file: InputFile) -> bool:
    return bool(re.match(rf'\s*"?(?!<[?!])(?:{_URI})"?(?:\t|(?<=>) +\w)', file.head_text))


def read_tsv(file: InputFile) -> dict[str, Concept]:
    """An empty label marks a deprecated term."""
    concepts = {}
    for number, line in enumerate(file.lines(), 1):
        if not line.strip(INVISIBLE):
            continue
        if not (row := _ROW.fullmatch(line.rstrip("\n"))):
            raise file.error(number, f"expected <uri>, a tab and a label, but found {line.strip()!r:.60}. Correct it.")
        for label in cells_of(row[2] or "", "\t"):
            concepts[str(number)] = Concept({ANY_LANGUAGE: label})
    return concepts


def _is_header(names: Sequence[str]) -> bool:
    return "uri" in map(plain, names) and any(plain(name).startswith("label") for name in names)


def is_csv(file: InputFile) -> bool:
    return rows_from_header(file, _is_header) is not None


def read_csv(file: InputFile) -> dict[str, Concept]:
    rows = rows_from_header(file, _is_header)
    assert rows is not None
    _, names = next(rows)
    languages = {
        place: plain(name).removeprefix("label")[:2]
        for place, name in enumerate(names)
        if plain(name).startswith("label")
    }
    concepts = {}
    for line, cells in full_rows(file, names, rows):
        filled = ((place, " ".join(cell.split())) for place, cell in enumerate(cells) if cell)
        if labels := {languages[place]: label for place, label in filled if place in languages}:
            concepts[str(line)] = Concept(labels)
    return concepts
