"""BibTeX. New fields follow the layout of the entry's own."""

import re
from collections.abc import Iterator
from functools import cached_property

from ..bibliographic.additions import NOTE_FIELD
from ..bibliographic.bibtex import NO_PAPERS, is_from_database, is_one_a_line, keyword_field
from ..bibliographic.bibtex_syntax import Field, by_name, entries, entries_in
from ..bibliographic.latex import from_latex
from .edits import Edit, usual_separator
from .patching import Span, Splice, TextWriter

_ESCAPES = str.maketrans({sign: "\\" + sign for sign in "&%$#_"})
_LISTED = re.compile(r'(?im)^\s*keywords?\s*=\s*[{"](.*?)[}"]*,?\s*$')


def to_latex(text: str) -> str:
    return text.translate(_ESCAPES)


class BibtexWriter(TextWriter):
    keeps_commas = False

    def records_in(self, text: str) -> list[Span]:
        found = entries_in(text, {})
        return [(entry.start, entry.end) for entry in found if entry.end >= 0 and entry.kind not in NO_PAPERS]

    def patch(self, record: str, edit: Edit) -> Iterator[Splice]:
        fields = next(entries_in(record, {})).fields
        name = keyword_field(by_name(fields))
        listing = [field for field in fields if field.name == name]
        if listing and record[listing[-1].value_start] not in '{"':
            listing = [field for field in next(entries_in(record, self._strings)).fields if field.name == name]
        listed = _without_outer_braces(listing[-1].value) if listing else ""
        separator = "; " if is_from_database(by_name(fields)) else self._separator_in(listed)
        yield _set(record, fields, name, edit.relisted(listed, separator, to_latex, from_latex))
        yield _set(record, fields, NOTE_FIELD, to_latex(edit.note))

    def _separator_in(self, listed: str) -> str:
        return "\n" if ";" not in listed and is_one_a_line(listed) else usual_separator([listed], self._separator)

    @cached_property
    def _separator(self) -> str:
        return usual_separator(_LISTED.findall(self.file.head_text), ", ")

    @cached_property
    def _strings(self) -> dict[str, str]:
        """The file's `@string`s, which few lists of keywords use."""
        strings: dict[str, str] = {}
        for _ in entries(self.file, strings):
            pass
        return strings


def _without_outer_braces(value: str) -> str:
    return value[1:-1] if re.fullmatch(r"\{[^{}]*\}", value) else value


def _set(record: str, fields: list[Field], name: str, text: str) -> Splice:
    """Replace, add or remove a field. A new one goes before the last, which may lack its comma."""
    last = fields[-1]
    is_doubled = all(record.startswith("{{", field.value_start) for field in fields[-2:])  # As Web of Science does.
    value = f"{{{{{text}}}}}" if is_doubled else f"{{{text}}}"
    own = next((field for field in reversed(fields) if field.name == name), None)
    if own and text:
        return Splice(own.value_start, own.end, value)
    if own:
        following = re.compile(r"\s*,?\s*").match(record, own.end)
        return Splice(own.start, following.end() if following else own.end, "")
    before = record[: last.start]
    gap = before[len(before.rstrip()) :]
    equals = " = " if " =" in record[last.start : last.value_start] else "="
    spelled = name.capitalize() if record[fields[0].start].isupper() else name
    return Splice(last.start, last.start, f"{spelled}{equals}{value},{gap}" if text else "")
