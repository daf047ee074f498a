"""JSON and JSON Lines, with the line on which each document starts."""

import io
import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from .decoding import MAX_BYTES, InputFile

_CUT_SHORT = "Is the file cut short?"
_OPENING = re.compile(r'\{\s*"[^"]*"\s*:(?:\s*"https://openalex.org/W)?')
_SPACE = re.compile(r"\s*")


def documents(file: InputFile) -> Iterator[tuple[int, Any]]:
    """Yield the documents one by one. An array at the top counts as its items, so that they are never all held."""
    lines = file.lines()
    has_whole_lines = bool(re.search(r"(?m)^\{.*\}[ \t]*\n\{", file.head_text))
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            document = json.loads(line) if line.lstrip().startswith("{") else None
        except (ValueError, RecursionError):
            document = None
        if document is not None:
            has_whole_lines = True
            yield number, document
        elif has_whole_lines and line.strip() != "{" and not line.lstrip().startswith("["):
            file.broken_record(number, "the JSON on this line is broken.", _CUT_SHORT)
        else:
            yield from _spanning_lines(file, _joined(file, chain([line], lines)), number)
            return


def _joined(file: InputFile, lines: Iterable[str]) -> str:
    text = io.StringIO()
    for line in lines:
        if text.write(line) and text.tell() > MAX_BYTES:
            raise file.too_large()
    return text.getvalue()


def _spanning_lines(file: InputFile, text: str, first_line: int) -> Iterator[tuple[int, Any]]:
    decoder = json.JSONDecoder()
    position = counted = 0
    line = first_line
    in_array = False
    while (position := _skip_space(text, position)) < len(text):
        if text[position] in (",]" if in_array else "["):
            in_array = text[position] != "]"
            position += 1
            continue
        line += text.count("\n", counted, position)
        counted = position
        try:
            document, position = decoder.raw_decode(text, position)
        except (ValueError, RecursionError) as error:
            reason = error.msg if isinstance(error, json.JSONDecodeError) else "It is nested or long beyond reason"
            file.broken_record(line, f"the JSON that starts here is broken ({reason}).", _CUT_SHORT)
            position = _next_item(text, position)
            continue
        yield line, document
    if in_array:
        file.broken_record(first_line + text.count("\n"), "the JSON list is never closed.", _CUT_SHORT)


def _next_item(text: str, start: int) -> int:
    """Return where the next document starts that begins as this one does, or the end of the text."""
    before = text[max(text.rfind("\n", 0, start), 0) : start]
    indent = before if before.isspace() else ""
    opening = _OPENING.match(text, start)
    following = text.find(indent + opening[0], start + 1) if opening else -1
    return len(text) if following < 0 else following + len(indent)


def _skip_space(text: str, position: int) -> int:
    match = _SPACE.match(text, position)
    return match.end() if match else position
