"""A table's header: its names, the types that they declare, and which column plays which role."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

_ADMIN_HEADER = re.compile(
    r"(.*?):(ID|START_ID|END_ID|LABEL|TYPE|IGNORE|string|char|int|long|short|byte|float|double|boolean"
    r"|date|datetime|localdatetime|time|localtime|duration|point|nested)(\[\])?(?:\((.*)\))?(?:\{.*\})?",
    re.IGNORECASE,
)
INVISIBLE = " \t\n\xa0\u200b\ufeff\u2007\u202f\u3000"
NESTED = "nested"  # The type of a Parquet column of records or of lists of lists.
HEADER_WITHIN = 50  # Lines.

Row = tuple[int, list[Any]]  # The line on which it starts, and its cells: texts, or in Parquet also lists.
IsHeader = Callable[[Sequence[str]], bool]


class Role(NamedTuple):
    """A column that a table must have."""

    option: str  # The one that names it.
    chosen: str | None
    usual: tuple[str, ...]


class Heading(NamedTuple):
    name: str
    kind: str = ""  # From a neo4j-admin header such as `year:int`, in lower case.
    is_array: bool = False
    id_space: str = ""


def plain(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold()) or name


def parse_heading(header: str) -> Heading:
    header = header.strip(INVISIBLE)
    match = _ADMIN_HEADER.fullmatch(header)
    return Heading(match[1].strip(), match[2].lower(), bool(match[3]), match[4] or "") if match else Heading(header)


def position_of(headings: Sequence[Heading], role: Role) -> int | None:
    if role.chosen is not None:
        wanted = parse_heading(role.chosen)
        for same in (lambda h: h[:3] == wanted[:3], lambda h: plain(h.name) == plain(wanted.name) != ""):
            if found := [place for place, heading in enumerate(headings) if same(heading)]:
                return found[0]
        return None
    for usual in role.usual:
        for place, heading in enumerate(headings):
            if usual in (":" + heading.kind, plain(heading.name)):
                return place
    return None


def naming(roles: Sequence[Role]) -> IsHeader:
    """Return a test for a header that has a column for every role."""
    return lambda cells: all(position_of([parse_heading(cell) for cell in cells], role) is not None for role in roles)
