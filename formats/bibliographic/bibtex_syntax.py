"""BibTeX's entries and fields.

Scopus repeats fields and keys, and copies stray braces from abstracts. bibtexparser 2.1 then drops the entry or,
silently, its later fields. Here a field whose braces do not balance ends with its line.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..decoding import InputFile
from .tagged import CUT_SHORT

_ENTRY = re.compile(r"@\s*([A-Za-z]+)\s*([{(])")
_LINE_STARTS_ENTRY = re.compile(r"\s*@\s*(?:[A-Za-z]+\s*[{(]|(?i:article|book|in\w+|misc|\w*thesis|techreport)\s*$)")
_KEY = re.compile(r"[^,=\n]*,|\s*[^\s,=]*\s*,|[^,=\n]*(?=[})]\s*)")
_GAP = re.compile(r"(?:[\s,]|%.*)*")
_FIELD = re.compile(r"([^\s=,{}\"][^=,{}\"\n]*?)\s*=\s*")
_NOTE = re.compile(r"[^\s=,{}\"@)][^={}\"\n]*\n")  # BibTeX has no comments, so people write them after a comma.
_WORD = re.compile(r"[^\s,#{}()\"]+")
_JOIN = re.compile(r"\s*#\s*")
_DELIMITER = re.compile(r'\\[{}"]|[{}"]')
_AFTER_VALUE = re.compile(
    r'\s*(?:#|,?\s*[})]\s*(?:$|[@%])|,?[ \t]*\n\s*[})]|,\s*(?:%|[^\s=,{}"][^=,{}"\n]{0,40}='
    r'|[^\s={}"][^={}"\n]*\n\s*(?:[\w-]+\s*=|\}\s*$)))'  # A note, before the next field or the end.
)
_LINE_ENDS_VALUE = re.compile(r"\}(?=,?[ \t]*\n\s*(?:[\w -]+=\s*\{|\}\s*$))")
_LINE_STARTS_FIELD = re.compile(r"\n\s*[\w-]+\s*=\s*\{")

REPEAT = "\0"  # Joins the repeats of a field of keywords. No text file holds it.


class Field(NamedTuple):
    name: str  # In lower case.
    value: str  # Without the outer braces.
    start: int
    value_start: int
    end: int


class Entry(NamedTuple):
    kind: str
    key: str
    fields: list[Field]
    start: int
    end: int  # -1 if it is broken.


def entries(file: InputFile, strings: dict[str, str]) -> Iterator[tuple[int, Entry]]:
    """Yield each whole entry with its line. `strings` gains the abbreviations that the file defines."""
    for line, text in _blocks(file):
        for entry in entries_in(text, strings):
            if entry.end < 0:
                file.broken_record(line, "this entry is never closed, or a field of it is not.", CUT_SHORT)
            else:
                yield line, entry


def entries_in(text: str, strings: dict[str, str]) -> Iterator[Entry]:
    position = 0
    while (start := _ENTRY.search(text, position)) and not text[position : start.start()].strip(" \t\n,;"):
        kind = start[1].lower()
        if kind in ("comment", "preamble"):
            return
        key = None if kind == "string" else _KEY.match(text, start.end())
        fields, position = _fields(text, key.end() if key else start.end(), strings)
        if kind == "string" and position >= 0:
            strings |= by_name(fields)
        else:
            yield Entry(kind, key[0].strip(" \t\n,") if key else "", fields, start.start(), position)
        if position < 0:
            return


def by_name(fields: list[Field]) -> dict[str, str]:
    """Repeats of a field of keywords are joined. Of other repeats, the first counts."""
    values: dict[str, str] = {}
    for name, value, *_ in fields:
        if name not in values:
            values[name] = value
        elif "keyword" in name:
            values[name] += REPEAT + value
    return values


def _blocks(file: InputFile) -> Iterator[tuple[int, str]]:
    """Cut the file before each line that starts an entry, so that a fault cannot spread to the next."""
    first = 0
    lines: list[str] = []
    for number, line in enumerate(file.lines(), 1):
        if _LINE_STARTS_ENTRY.match(line):
            if first:
                yield first, "".join(lines)
            first = number
            lines = []
        lines.append(line)
    if first:
        yield first, "".join(lines)


def _fields(text: str, position: int, strings: dict[str, str]) -> tuple[list[Field], int]:
    """Return the fields, and where the entry ends, or -1 if it is broken."""
    fields: list[Field] = []
    while not text.startswith(("}", ")"), position := _after_gap(text, position)):
        if not (name := _FIELD.match(text, position)):
            if not (note := _NOTE.match(text, position)):
                return fields, -1
            position = note.end()
            continue
        value, position = _value(text, name.end(), strings)
        while position >= 0 and (join := _JOIN.match(text, position)):
            more, position = _value(text, join.end(), strings)
            value += more
        if position < 0:
            return fields, -1
        fields.append(Field(name[1].lower(), value, name.start(), name.end(), position))
    return fields, position + 1


def _after_gap(text: str, position: int) -> int:
    gap = _GAP.match(text, position)
    return gap.end() if gap else position


def _value(text: str, start: int, strings: dict[str, str]) -> tuple[str, int]:
    """Return the value that starts here, and where it ends, or -1."""
    if word := _WORD.match(text, start):
        return strings.get(word[0].lower(), word[0]), word.end()
    end = _closing(text, start)
    if text.startswith("{", start):
        by_line = _LINE_ENDS_VALUE.search(text, start)
        overruns = end >= 0 and by_line and by_line.end() < end
        if by_line and (end < 0 or overruns or not _AFTER_VALUE.match(text, end)):
            end = -1 if _LINE_STARTS_FIELD.search(text, start, by_line.end()) else by_line.end()
    return text[start + 1 : end - 1], end


def _closing(text: str, start: int) -> int:
    """Return the position after the brace or quote that closes the one at `start`, or -1."""
    is_quoted = text.startswith('"', start)
    if not is_quoted and not text.startswith("{", start):
        return -1
    depth = 0
    for mark in _DELIMITER.finditer(text, start + 1):
        if depth == 0 and mark[0] == ('"' if is_quoted else "}"):
            return mark.end()
        depth += (mark[0] == "{") - (mark[0] == "}")
    return -1
