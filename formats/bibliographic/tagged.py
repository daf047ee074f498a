"""What the formats with one tag a line share: Web of Science's plain text, RIS and MEDLINE."""

from collections import defaultdict
from collections.abc import Iterator

from ..decoding import InputFile

DASH = "[-\u2013\u2014]"  # Word processors lengthen it.


def numbered_lines(file: InputFile) -> Iterator[tuple[int, str]]:
    """A tag that is not recognised would be taken for more of the field before it."""
    for number, line in enumerate(file.lines(), 1):
        if line.startswith("\x1b"):
            raise file.error(number, "it starts with a terminal's colour code. Remove that, or export the file again.")
        yield number, line.replace("\xa0", " ")


class Record:
    """The fields of one record. A tag may be repeated, and each occurrence may go on over several lines."""

    def __init__(self, line: int) -> None:
        self.line = line
        self._fields: defaultdict[str, list[list[str]]] = defaultdict(list)
        self._last: list[str] = []

    def start(self, tag: str, text: str) -> None:
        self._last = [text.strip()]
        self._fields[tag].append(self._last)

    def extend(self, text: str) -> None:
        self._last.append(text.strip())

    def __contains__(self, tag: str) -> bool:
        return tag in self._fields

    def each(self, *tags: str) -> list[str]:
        """Return each occurrence of the first of these tags that is there, with its lines joined."""
        return [" ".join(lines) for lines in self._first(tags)]

    def text(self, *tags: str) -> str:
        return " ".join(self.each(*tags))

    def lines(self, *tags: str) -> list[str]:
        """Return the lines apart, for a tag that has one item a line."""
        return [line for lines in self._first(tags) for line in lines]

    def _first(self, tags: tuple[str, ...]) -> list[list[str]]:
        return next((self._fields[tag] for tag in tags if any(map(any, self._fields.get(tag, ())))), [])


CUT_SHORT = "The file is cut short or damaged. Export it again, or delete that record."


def never_ends(file: InputFile, record: Record) -> None:
    file.broken_record(record.line, "this record has no ER at its end.", CUT_SHORT)
