"""Patching a text file record by record, in its own encoding and line ends."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import BinaryIO, NamedTuple

from ..decoding import InputFile, plain_line
from .edits import Edit

Edits = Mapping[int, Sequence[Edit]]  # Of every record that was read, by the line on which it starts.
Span = tuple[int, int]


class Splice(NamedTuple):
    start: int
    end: int
    text: str


class Writer:
    """Writes the completed copy of one file."""

    keeps_commas = True  # Whether a keyword may hold one.
    ending: str | None = None  # Of the copy, if it cannot be in the original's format.

    def __init__(self, file: InputFile) -> None:
        self.file = file

    def can_hold(self, keyword: str) -> bool:
        return True

    def write(self, edits: Edits, copy: BinaryIO) -> None:
        raise NotImplementedError


class TextWriter(Writer):
    """Takes the file in stretches that each start with a record. A subclass sees them with plain line ends."""

    patches_every_record = False

    def starts_record(self, line: str) -> bool:
        """Say whether a record that starts on this line does so at its beginning."""
        return True

    def records_in(self, text: str) -> list[Span]:
        return [(0, len(text))]

    def patch(self, record: str, edit: Edit) -> Iterable[Splice]:
        raise NotImplementedError

    def can_hold(self, keyword: str) -> bool:
        encoding = self.file.exact_encoding
        return keyword.encode(encoding, "replace").decode(encoding) == keyword

    def write(self, edits: Edits, copy: BinaryIO) -> None:
        for first_line, lines, own in self._stretches(edits):
            is_touched = self.patches_every_record or any(own)
            text = self._patched(first_line, lines, own) if is_touched else "".join(lines)
            copy.write(text.encode(self.file.exact_encoding))

    def splices(self, first_line: int, text: str, edits: Sequence[Edit]) -> Iterator[Splice]:
        spans = self.records_in(text)
        is_first_of_several = len(edits) == 1 and spans and not text[: spans[0][0]].strip()
        if len(spans) != len(edits) and not is_first_of_several:
            raise self.file.error(first_line, "a broken record shares a line with others. Mend or delete it first.")
        for (start, end), edit in zip(spans, edits, strict=False):
            for splice in self.patch(text[start:end], edit) if edit else ():
                yield Splice(start + splice.start, start + splice.end, splice.text)

    def _stretches(self, edits: Edits) -> Iterator[tuple[int, list[str], list[Edit]]]:
        first_line = 1
        lines: list[str] = []
        own: list[Edit] = []
        for number, line in enumerate(self.file.written_lines(), 1):
            if number in edits:
                if lines and self.starts_record(line):
                    yield first_line, lines, own
                    first_line, lines, own = number, [], []
                own += edits[number]
            lines.append(line)
        yield first_line, lines, own

    def _patched(self, first_line: int, lines: list[str], edits: list[Edit]) -> str:
        plain = list(map(plain_line, lines))
        plain_starts = [0, *accumulate(map(len, plain))]
        written_starts = [0, *accumulate(map(len, lines))]

        def as_written(position: int) -> int:
            line = bisect_right(plain_starts, position) - 1
            if line == len(lines) and not plain[-1].endswith("\n"):
                line -= 1
            marks = len(lines[line]) - len(lines[line].lstrip("\ufeff")) if line < len(lines) else 0
            return written_starts[line] + marks + position - plain_starts[line]

        line_end = lines[0][len(lines[0].rstrip("\r\n")) :] or "\n"
        written = "".join(lines)
        parts = []
        done = 0
        for start, end, text in sorted(self.splices(first_line, "".join(plain), edits), key=lambda each: each[:2]):
            parts += [written[done : as_written(start)], text.replace("\n", line_end)]
            done = as_written(end)
        return "".join([*parts, written[done:]])
