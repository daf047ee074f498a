"""The formats with one tag a line: Web of Science's plain text, RIS, MEDLINE and EndNote's tagged text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..bibliographic import endnote_tagged, medline, ris, wos_plain
from ..bibliographic.additions import NOTE, places_of
from ..bibliographic.pubmed_xml import AUTHORS_OWN
from .edits import Edit
from .patching import Splice, TextWriter


@dataclass
class Field:
    tag: str
    start: int
    end: int  # After its last line.
    lines: list[str]

    @property
    def text(self) -> str:
        return " ".join(self.lines)


class TaggedWriter(TextWriter):
    tagged: re.Pattern[str]
    layout: str  # Of a line, from its tag and its text.
    keyword_tag: str
    note_tag: str
    after_keywords: tuple[str, ...] = ()  # New keywords go before the first of these tags,
    after_note: tuple[str, ...] = ()  # and so does the note.
    has_one_keyword_a_line = True  # Or else one a field, which may be wrapped.

    def patch(self, record: str, edit: Edit) -> Iterator[Splice]:
        fields = self._fields(record)
        splices = [*self.keyword_splices(record, fields, edit), *self._note_splices(fields, edit)]
        if fields[-1].end == len(record) and not record.endswith("\n"):
            is_cut_off = not any(splice.start < splice.end == len(record) for splice in splices)
            yield Splice(len(record), len(record), "\n" * is_cut_off)
        yield from splices

    def line(self, tag: str, text: str) -> str:
        return self.layout.format(tag, text) + "\n" if text else ""

    def keyword_splices(self, record: str, fields: list[Field], edit: Edit) -> Iterator[Splice]:
        listing = [field for field in fields if field.tag == self.keyword_tag]
        items = [
            (field, item)
            for field in listing
            for item in (field.lines if self.has_one_keyword_a_line else [field.text])
        ]
        earlier = places_of(edit.removed, [item for _, item in items])
        for field in listing:
            own = {place: item for place, (holder, item) in enumerate(items) if holder is field}
            if earlier.intersection(own):
                kept = (self.line(field.tag, item) for place, item in own.items() if place not in earlier)
                yield Splice(field.start, field.end, "".join(kept))
        yield self.new_keywords(fields, edit)

    def new_keywords(self, fields: list[Field], edit: Edit) -> Splice:
        ends = [field.end for field in fields if field.tag in (self.keyword_tag, "OTO")]
        place = ends[-1] if ends else before(fields, self.after_keywords)
        return Splice(place, place, "".join(self.line(self.keyword_tag, keyword) for keyword in edit.added))

    def is_note(self, field: Field) -> bool:
        return field.tag == self.note_tag and bool(NOTE.search(field.text))

    def _note_splices(self, fields: list[Field], edit: Edit) -> Iterator[Splice]:
        if field := next(filter(self.is_note, fields), None):
            yield Splice(field.start, field.end, self.line(field.tag, edit.renoted(field.text)))
        else:
            place = before(fields, self.after_note)
            yield Splice(place, place, self.line(self.note_tag, edit.note))

    def _fields(self, record: str) -> list[Field]:
        """Return those of the first record. A broken one may follow it."""
        fields: list[Field] = []
        for line in re.finditer(r".*\n|.+", record):
            text = line[0].replace("\xa0", " ")
            if tagged := self.tagged.match(text):
                if fields and (fields[-1].tag == "ER" or tagged[1] == fields[0].tag):
                    break
                fields.append(Field(tagged[1], line.start(), line.end(), [(tagged[2] or "").strip()]))
            elif text.strip() and fields[-1].tag != "ER":
                fields[-1].end = line.end()
                fields[-1].lines.append(text.strip())
        return fields


def before(fields: list[Field], tags: tuple[str, ...]) -> int:
    return next((field.start for field in fields if field.tag in tags), fields[-1].end)


class WosWriter(TaggedWriter):
    tagged = wos_plain.TAGGED
    layout = "{} {}"
    note_tag = "NT"
    after_keywords = "ID", "AB", "C1", "CR", "PY", "UT", "ER"
    after_note = "UT", "ER"

    def keyword_splices(self, record: str, fields: list[Field], edit: Edit) -> Iterator[Splice]:
        if listing := [field for field in fields if field.tag == "DE"]:
            text = record[listing[-1].start + len("DE") : listing[-1].end].strip()
            yield Splice(listing[-1].start, listing[-1].end, self.line("DE", edit.relisted(text, "; ")))
        else:
            place = before(fields, self.after_keywords)
            yield Splice(place, place, self.line("DE", "; ".join(edit.added)))

    def is_note(self, field: Field) -> bool:
        """Other readers keep only one field of each tag."""
        return field.tag == self.note_tag


class RisWriter(TaggedWriter):
    tagged = ris.TAGGED
    layout = "{}  - {}"
    keyword_tag = "KW"
    note_tag = "N1"
    after_keywords = after_note = ("ER",)


class MedlineWriter(TaggedWriter):
    tagged = medline.TAGGED
    layout = "{:4}- {}"
    keyword_tag = "OT"
    note_tag = "GN"
    after_keywords = after_note = "COIS", "EDAT", "SO"
    has_one_keyword_a_line = False

    def new_keywords(self, fields: list[Field], edit: Edit) -> Splice:
        splice = super().new_keywords(fields, edit)
        owners = [field.text for field in fields if field.tag == "OTO"]
        needs_owner = splice.text and fields[0].tag == "PMID" and owners[-1:] != [AUTHORS_OWN]
        return splice._replace(text=self.line("OTO", AUTHORS_OWN) + splice.text) if needs_owner else splice


class EndnoteWriter(TaggedWriter):
    tagged = endnote_tagged.TAGGED
    layout = "%{} {}"
    keyword_tag = "K"
    note_tag = "Z"
