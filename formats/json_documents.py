"""JSON and JSON Lines, with the line on which each document starts."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from .decoding import InputFile

_SPACE = re.compile(r"\s*")


def documents(file: InputFile) -> Iterator[tuple[int, Any]]:
    """Yield the documents one by one. An array at the top counts as its items, so that they are never all held."""
    lines = file.lines()
    for number, line in enumerate(lines, 1):
        if line.strip():
            try:
                document = json.loads(line) if line.lstrip().startswith("{") else None
            except (ValueError, RecursionError):
                document = None
            if document is None:
                yield from _spanning_lines(file, "".join(chain([line], lines)), number)
                return
            yield number, document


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
            raise file.error(line, f"the JSON that starts here is broken ({reason}). Is the file cut short?") from None
        yield line, document
    if in_array:
        raise file.error(first_line + text.count("\n"), "the JSON list is never closed. Is the file cut short?")


def _skip_space(text: str, position: int) -> int:
    match = _SPACE.match(text, position)
    return match.end() if match else position
