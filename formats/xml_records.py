"""Long XML files, a record at a time. Each is parsed alone, so a broken one can be skipped, and no entity defined."""

import re
from collections.abc import Collection, Iterator
from html.entities import html5
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, fromstring
from xml.parsers import expat
from xml.sax.saxutils import escape

from .decoding import MAX_BYTES, InputFile
from .xml import check_start, root_name

_EXPORT_AGAIN = "Export it again."


def records(file: InputFile, names: Collection[str]) -> Iterator[tuple[int, str]]:
    """Yield the text of each element with one of these names, and the line on which it starts."""
    check_start(file)
    marks = re.compile(rf"<(?:!--|(/?)(?:{'|'.join(names)})(?:\s[^<>]*)?(?<!/)>)")
    text = ""
    line = 1  # At the start of `text`.
    is_open = False  # Whether `text` starts with a record.
    for block in file.text_blocks():
        text += block
        done = 0
        position = int(is_open)
        while mark := marks.search(text, position):
            position = mark.end()
            if mark[0] == "<!--":
                position = text.find("-->", position) + 1 or len(text)
                continue
            if is_open and mark[1]:
                yield line, text[done : mark.end()]
            elif is_open or mark[1]:
                file.broken_record(line, "this is not valid XML: a record lacks its start or its end.", _EXPORT_AGAIN)
            is_open = not mark[1]
            following = mark.start() if is_open else mark.end()
            line += text.count("\n", done, following)
            done = following
        text = text[done:]
        if len(text) > MAX_BYTES:
            raise file.too_large()
    root = root_name(file)
    if is_open or not re.search(rf"</{root}\s*>|<{root}\b[^>]*/>", text):
        file.broken_record(line, "this is not valid XML: it is cut short.", _EXPORT_AGAIN)


def elements(file: InputFile, names: Collection[str]) -> Iterator[tuple[int, Element]]:
    for line, text in records(file, names):
        if (element := parsed(file, line, text)) is not None:
            yield line, element


def parsed(file: InputFile, line: int, text: str) -> Element | None:
    """Return a record's element, or None if it is broken and may be skipped."""
    try:
        return fromstring(text)
    except ParseError:  # It may use HTML's entities, or a prefix that the root declares.
        pass
    builder = TreeBuilder()
    parser = expat.ParserCreate()
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(re.sub(r"&(\w+;)", lambda entity: escape(html5.get(entity[1], " ")), text), True)
    except expat.ExpatError as error:
        problem = f"this is not valid XML: {expat.ErrorString(error.code)}."
        file.broken_record(line + error.lineno - 1, problem, _EXPORT_AGAIN)
        return None
    return builder.close()


def texts(element: Element, path: str) -> list[str]:
    return ["".join(found.itertext()) for found in element.iterfind(path)]


def first_text(element: Element, *paths: str) -> str:
    return next((text for path in paths for text in texts(element, path) if text), "")
