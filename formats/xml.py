"""XML without its dangers: nothing is fetched, and no entity can blow a document up."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from .decoding import InputFile

_DECLARATION = re.compile(r"<\?xml[^>]*>")
_DOCUMENT_TYPE = re.compile(r"<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>", re.DOTALL)
_ENTITY = re.compile(r"&([\w.:-]+);")
_BUILT_IN = {"amp", "lt", "gt", "quot", "apos"}
LONGEST_ENTITY = 200


def root_name(file: InputFile) -> str | None:
    """Return the name of the root element without its namespace, or None if the file is not XML."""
    text = re.sub(r"(?s)<!--.*?-->", "", file.head_text[:20_000]).lstrip()
    root = re.search(r"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)[\s>/]", text) if text.startswith("<") else None
    return root[1] if root else None


def checked_xml(file: InputFile) -> bytes:
    """Return a well-formed document as UTF-8, for a library to parse."""
    parser = _parser(file)
    lines = list(_lines(file))
    for line in lines:
        _feed(file, parser, line)
    _feed(file, parser, "", last=True)
    return "".join(lines).encode()


def with_entities_expanded(file: InputFile) -> bytes:
    """Return a well-formed document as UTF-8, with its short entities written out. RDF abbreviates addresses so."""
    parser = _parser(file)
    entities: dict[str, str] = {}

    def expanded(text: str) -> str:
        return _ENTITY.sub(lambda found: entities.get(found[1], found[0]), text) if entities else text

    def define(name: str, _is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None or len(value := expanded(value)) > LONGEST_ENTITY or set(_ENTITY.findall(value)) - _BUILT_IN:
            raise file.error(parser.CurrentLineNumber, f"the entity {name!r:.40} is not a short text. Write it out.")
        entities.setdefault(name, value)

    parser.EntityDeclHandler = define
    _heed_declaration(file)
    text = _DECLARATION.sub("", "".join(file.text_blocks()), count=1)
    _feed(file, parser, text)
    _feed(file, parser, "", last=True)
    return expanded(_DOCUMENT_TYPE.sub("", text, count=1)).encode()


def check_start(file: InputFile) -> None:
    """Heed the declared encoding, and refuse a file that defines an entity."""
    _heed_declaration(file)
    prolog = re.split(r"<(?=[A-Za-z])", file.head_text, maxsplit=1)[0]
    _feed(file, _parser(file), _DECLARATION.sub("", prolog))


def _heed_declaration(file: InputFile) -> None:
    declared = re.match(r"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", file.head_text)
    if declared and not declared[1].lower().startswith("utf"):
        file.code_page = file.code_page or declared[1]


def _lines(file: InputFile) -> Iterator[str]:
    _heed_declaration(file)
    # The text is decoded by now, so its declaration no longer holds.
    return (_DECLARATION.sub("", line) if "<?xml" in line else line for line in file.lines())


def _parser(file: InputFile) -> expat.XMLParserType:
    def refuse(*_: object) -> None:
        raise file.error(parser.CurrentLineNumber, "it defines an XML entity, which is never expanded. Remove that.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    return parser


def _feed(file: InputFile, parser: expat.XMLParserType, text: str, last: bool = False) -> None:
    try:
        parser.Parse(text, last)
    except expat.ExpatError as error:
        reason = "it is cut short" if last else expat.ErrorString(error.code)
        raise file.error(error.lineno, f"this is not valid XML: {reason}. Export it again.") from None
