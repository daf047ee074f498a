"""PubMed's and EndNote's XML, patched as text so that the rest stays byte for byte."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape

from ..bibliographic.additions import NOTE, places_of
from ..bibliographic.pubmed_xml import AUTHORS_OWN
from .edits import Edit
from .patching import Span, Splice, TextWriter

_NOTE = re.compile(NOTE.pattern.replace(r"[^\r\n]*", r"(?:(?!&#xD;)[^\r\n<])*"))


def _elements(name: str, text: str) -> list[re.Match[str]]:
    """Each match has the element's content as its group."""
    return list(re.finditer(rf"<{name}(?:\s[^<>]*)?(?<!/)>(.*?)</{name}\s*>", text, re.DOTALL))


class XmlWriter(TextWriter):
    record_names: str
    list_name: str
    keyword_name: str

    def starts_record(self, line: str) -> bool:
        return bool(re.match(rf"\s*<(?:{self.record_names})[\s>]", line))

    def records_in(self, text: str) -> list[Span]:
        found = re.finditer(rf"<!--.*?-->|<({self.record_names})(?:\s[^<>]*)?(?<!/)>.*?</\1\s*>", text, re.DOTALL)
        return [record.span() for record in found if record[1]]

    def removals(self, record: str, edit: Edit) -> Iterator[Splice]:
        """Take out the earlier additions, and the list itself if it held nothing else."""
        keywords = _elements(self.keyword_name, record)
        texts = [re.sub("<[^<>]*>", "", keyword[1]) for keyword in keywords]
        earlier = [keywords[place] for place in places_of(edit.removed, texts)]
        for listed in _elements(self.list_name, record):
            own = [keyword for keyword in earlier if listed.start() < keyword.start() < listed.end()]
            is_emptied = own and len(own) == len(_elements(self.keyword_name, listed[0]))
            yield from (Splice(*element.span(), "") for element in ([listed] if is_emptied else own))


class PubmedWriter(XmlWriter):
    record_names = "PubmedArticle|PubmedBookArticle"
    list_name = "KeywordList"
    keyword_name = "Keyword"

    def patch(self, record: str, edit: Edit) -> Iterator[Splice]:
        yield from self.removals(record, edit)
        yield from (Splice(*note.span(), "") for note in _elements("GeneralNote", record) if _NOTE.match(note[1]))
        if edit.added:
            keywords = "".join(f'<Keyword MajorTopicYN="N">{escape(keyword)}</Keyword>' for keyword in edit.added)
            later = "CoiStatement|SpaceFlightMission|InvestigatorList|GeneralNote"  # In the order of PubMed's DTD.
            yield _insert(record, later, f'<KeywordList Owner="{AUTHORS_OWN}">{keywords}</KeywordList>')
            yield _insert(record, "", f"<GeneralNote>{escape(edit.note)}</GeneralNote>")


def _insert(record: str, later: str, text: str) -> Splice:
    found = re.search(rf"<(?:{later})[\s>]|</(?:MedlineCitation|BookDocument)", record)
    place = found.start() if found else record.rindex("</")
    return Splice(place, place, text)


class EndnoteXmlWriter(XmlWriter):
    record_names = "record"
    list_name = "keywords"
    keyword_name = "keyword"

    def patch(self, record: str, edit: Edit) -> Iterator[Splice]:
        keywords = "".join(f"<keyword>{_styled(keyword)}</keyword>" for keyword in edit.added)
        yield from self.removals(record, edit)
        if keywords:
            yield _append(record, "keywords", keywords, edit.has_own)
        if earlier := _NOTE.search(record):
            yield Splice(*earlier.span(), escape(edit.note))
        elif edit.added:
            has_notes = bool(_elements("notes", record))
            yield _append(record, "notes", _styled(edit.note, "&#xD;" * has_notes), has_notes)


def _styled(text: str, start: str = "") -> str:
    return f'<style face="normal" font="default" size="100%">{start}{escape(text)}</style>'


def _append(record: str, name: str, content: str, to_existing: bool) -> Splice:
    if to_existing and (existing := _elements(name, record)):
        return Splice(existing[-1].end(1), existing[-1].end(1), content)
    end = next((notes.start() for notes in _elements("notes", record)), record.rindex("</"))
    return Splice(end, end, f"<{name}>{content}</{name}>")
