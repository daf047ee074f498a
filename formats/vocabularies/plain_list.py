"""Lists with one term a line: excluded values, or a vocabulary."""

import re

from ...core.errors import InputError
from ...core.flags import flag
from ...core.terms.terminology import ANY_LANGUAGE, Concept
from ..decoding import InputFile
from ..tables.containers import is_workbook
from ..tables.headings import INVISIBLE, plain
from ..unsupported import unsupported_format

VOCABULARY_FORMATS = "A vocabulary is SKOS (Turtle or RDF/XML), MeSH XML, Annif's TSV or CSV, or one term a line."
_ONE_A_LINE = "Write one value on each line."
_COLUMN_COMMA = re.compile(r"(?<!\d),(?! )|,(?![ \d])")  # Unlike those of "1,2-diol" and "Diabetes, Type 2".
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')


def text_lines(file: InputFile, way_out: str) -> list[tuple[int, str]]:
    """Return the lines that hold a term, with their numbers."""
    if name := "a workbook" if is_workbook(file) else unsupported_format(file):
        raise InputError(f"{file} is {name}, and not a text file of terms. {way_out}")
    lines = ((number, line.strip(INVISIBLE + ",;")) for number, line in enumerate(file.lines(), 1))
    return [(number, text) for number, text in lines if text.strip('",; \t') and not text.startswith(("# ", "```"))]


def cells_of(text: str, delimiters: str) -> list[str]:
    """Split a line outside quotes. A spreadsheet that took it for one cell has put quotes around all of it.

    >>> cells_of('"owls, barn";bats', ";"), cells_of('"owls;bats"', ";"), cells_of('"owls, barn"', ",")
    (['owls, barn', 'bats'], ['owls', 'bats'], ['owls, barn'])
    """
    if delimiters != "," and _QUOTED.fullmatch(text):
        text = _unquoted(text)
    cells = re.findall(rf'\s*"(?:[^"]|"")*"\s*(?=[{delimiters}]|$)|[^{delimiters}]+', text)
    return list(filter(None, (" ".join(_unquoted(cell.strip(INVISIBLE)).split()) for cell in cells)))


def _unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"') if _QUOTED.fullmatch(text) else text


def read_exclusions(file: InputFile) -> list[str]:
    """bibliometrix also takes several on a line."""
    lines = text_lines(file, _ONE_A_LINE)
    _refuse_thesaurus(file, lines)
    is_one_row = len(lines) == 1 and lines[0][1].count(",") > 1
    return [
        value
        for _, text in lines
        for cell in cells_of(text, "," if is_one_row or _COLUMN_COMMA.search(text) else "\t;")
        for value in cells_of(cell, "\t;")
    ]


def read_terms(file: InputFile) -> dict[str, Concept]:
    lines = text_lines(file, VOCABULARY_FORMATS)
    _refuse_thesaurus(file, lines)
    in_columns = [
        line for line, text in lines if re.search("[\t;]", bare := _QUOTED.sub("q", text)) or _COLUMN_COMMA.search(bare)
    ]
    if 2 * len(in_columns) > len(lines):
        raise file.error(in_columns[0], f"this has several columns, but no 'uri' and 'label_en'. {VOCABULARY_FORMATS}")
    addresses = [line for line, text in lines if re.match(r'"?<?https?://', text)]
    if 2 * len(addresses) > len(lines):
        raise file.error(addresses[0], f"this is a term's address without its label. {VOCABULARY_FORMATS}")
    terms = (" ".join(_unquoted(text).split()) for _, text in lines)
    return {term: Concept({ANY_LANGUAGE: term}) for term in terms}


def _refuse_thesaurus(file: InputFile, lines: list[tuple[int, str]]) -> None:
    if lines and plain(lines[0][1]) == "labelreplaceby":
        raise InputError(f"{file} is VOSviewer's thesaurus. Give it to {flag('thesaurus')}.")
