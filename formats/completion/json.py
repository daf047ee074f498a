"""OpenAlex's works and CSL items. Only the members that change are written anew."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from ..bibliographic.additions import NOTE_FIELD, places_of
from ..bibliographic.openalex import term_names
from .edits import Edit, usual_separator
from .patching import Span, Splice, TextWriter

_DECODER = json.JSONDecoder()
_OBJECT_START = re.compile(r"[\s,\[\]]*(?=\{)")
_NAME = re.compile(r'[\s,{]*?(\s*)("(?:[^"\\]|\\.)*")\s*:\s*')


class Member(NamedTuple):
    value: Any
    start: int  # Of the space before its name.
    value_start: int
    end: int
    gap: str  # That space.


def _objects(text: str, position: int = 0, end: int | None = None) -> Iterator[tuple[Span, dict[str, Any]]]:
    """Yield the objects of a list or of JSON Lines, up to any that is broken."""
    with suppress(ValueError):
        while found := _OBJECT_START.match(text, position, end or len(text)):
            value, position = _DECODER.raw_decode(text, found.end())
            yield (found.end(), position), value


def _members(text: str, position: int = 0) -> dict[str, Member]:
    members = {}
    while name := _NAME.match(text, position):
        value, position = _DECODER.raw_decode(text, name.end())
        members[json.loads(name[2])] = Member(value, name.start(1), name.end(), position, name[1])
    return members


class JsonWriter(TextWriter):
    def starts_record(self, line: str) -> bool:
        return line.lstrip().startswith("{")

    def records_in(self, text: str) -> list[Span]:
        spans = []
        for span, value in _objects(text):
            if isinstance(value.get("results"), list):
                results = _members(text, span[0])["results"]
                spans += [work for work, _ in _objects(text, results.value_start, results.end)]
            else:
                spans.append(span)
        return spans

    def changes(self, item: Mapping[str, Any], edit: Edit) -> dict[str, Any]:
        """Return the members to set. An empty text removes one."""
        raise NotImplementedError

    def patch(self, record: str, edit: Edit) -> Iterator[Splice]:
        members = _members(record)
        last = max(members.values(), key=lambda member: member.end)
        for name, value in self.changes({name: member.value for name, member in members.items()}, edit).items():
            text = json.dumps(value, ensure_ascii=False)
            own = members.get(name)
            if own and value == "" and own.start > 1:
                yield Splice(record.rindex(",", 0, own.start), own.end, "")
            elif own:
                yield Splice(own.value_start, own.end, text)
            elif value != "":
                yield Splice(last.end, last.end, f',{last.gap}"{name}": {text}')


def without_earlier(terms: list[Any] | None, edit: Edit) -> list[Any]:
    earlier = places_of(edit.removed, term_names(terms))
    return [term for place, term in enumerate(terms or []) if place not in earlier]


def openalex_changes(work: Mapping[str, Any], edit: Edit, name: str | None = "display_name") -> dict[str, Any]:
    """`name` is the member that names a keyword, or None where keywords are plain texts."""
    added = [{name: keyword} if name else keyword for keyword in edit.added]
    return {"keywords": [*without_earlier(work.get("keywords"), edit), *added], NOTE_FIELD: edit.note}


class OpenalexWriter(JsonWriter):
    def changes(self, item: Mapping[str, Any], edit: Edit) -> dict[str, Any]:
        return openalex_changes(item, edit)


class CslWriter(JsonWriter):
    keeps_commas = False

    def changes(self, item: Mapping[str, Any], edit: Edit) -> dict[str, Any]:
        name = "categories" if item.get("categories") and not item.get("keyword") else "keyword"
        own = item.get(name) or ""
        if isinstance(own, list):
            keywords: Any = [*without_earlier(own, edit), *edit.added]
        else:
            keywords = edit.relisted(own, usual_separator([own], self._separator))
        return {name: keywords, "note": edit.renoted(str(item.get("note") or ""), "\n")}

    @cached_property
    def _separator(self) -> str:
        return usual_separator(re.findall(r'"keyword"\s*:\s*"([^"]*)', self.file.head_text), ", ")
