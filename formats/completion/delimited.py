"""CSV and tab-separated text. Each row gains a cell for the note, and the others keep their quoting."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ..bibliographic.table import header_test
from ..decoding import InputFile
from ..tables.delimited import cell_pattern, find_header, quotes_are_text, unquoted
from ..tables.headings import INVISIBLE
from .cells import KeywordColumns
from .edits import Edit
from .patching import Span, Splice, TextWriter


class DelimitedWriter(TextWriter):
    patches_every_record = True

    def __init__(self, file: InputFile) -> None:
        super().__init__(file)
        self.columns = KeywordColumns(file)
        self.keeps_commas = self.columns.separator != ", "
        found = find_header(file.head_text, header_test(file))
        assert found
        skip, self.delimiter = found
        self.header = file.head_text.split("\n")[skip]
        self.is_quoted = not (self.delimiter == "\t" and quotes_are_text(islice(file.lines(), skip, None)))
        self.pattern = cell_pattern(self.delimiter, self.is_quoted)

    def splices(self, first_line: int, text: str, edits: Sequence[Edit]) -> Iterator[Splice]:
        position = 0
        if edits:
            cells = self._cells(text)
            yield from self._row_splices(text, cells, edits[0])
            position = cells[-1][1]
        while (start := text.find(self.header, position)) >= 0:  # Files that were joined repeat it.
            position = start + len(self.header)
            yield Splice(position, position, "".join(self.delimiter + name for name in self.columns.new_names))

    def _cells(self, text: str) -> list[Span]:
        spans = []
        position = 0
        while cell := self.pattern.match(text, position):
            spans.append(cell.span("cell"))
            if cell["end"] != self.delimiter:
                break
            position = cell.end()
        return spans

    def _row_splices(self, text: str, cells: list[Span], edit: Edit) -> Iterator[Splice]:
        changes = {}
        if edit:
            written = (text[start:end].strip(INVISIBLE) for start, end in cells)
            changes = self.columns.changes([unquoted(cell) if self.is_quoted else cell for cell in written], edit)
        for place in changes.keys() & range(len(cells)):
            start, end = cells[place]
            yield Splice(start, end, self._quoted(changes[place], text.startswith('"', start)))
        more = (self._quoted(changes.get(place, ""), False) for place in range(len(cells), self.columns.width))
        yield Splice(cells[-1][1], cells[-1][1], "".join(self.delimiter + cell for cell in more))

    def _quoted(self, cell: str, was_quoted: bool) -> str:
        needs_quotes = was_quoted or self.delimiter in cell or "\n" in cell or (self.delimiter != "\t" and '"' in cell)
        return '"' + cell.replace('"', '""') + '"' if self.is_quoted and needs_quotes else cell
