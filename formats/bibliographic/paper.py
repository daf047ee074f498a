"""One paper, in the same shape from every database."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .additions import named_in, own_keywords
from .identifiers import dois_in, usual_form
from .keywords import clean_keywords

# The authors' keywords, and then the databases' own terms.
TERM_LISTS = (
    "keywords",
    "keywords_plus",
    "index_keywords",
    "openalex_keywords",
    "mesh",
    "topics",
    "fields_of_study",
    "categories",
)
KEYWORD_LISTS = "keywords", "openalex_keywords"  # What other tools read as a paper's keywords.
_PLACEHOLDER = re.compile(r"\[(no [\w ]+ (available|found)|anonymous)\]\.?", re.IGNORECASE)


class Place(NamedTuple):
    """Where a record stands, and which keywords it holds there."""

    path: Path | None
    line: int  # On which it starts. In a workbook, its row.
    number: int  # Among the records that were read from the file, from 0. Several may share a line.
    keywords: Sequence[str] = ()  # Its own,
    added: tuple[str, ...] = ()  # and those that happygraph put beside them.


@dataclass(slots=True, kw_only=True)
class Paper:
    """An absent text is empty."""

    ids: list[str]  # In its databases, such as `WOS:0001`, `2-s2.0-8510`, `W42` or `PMID:7`.
    doi: str = ""
    other_dois: tuple[str, ...] = ()  # A translated journal has two.
    title: str = ""
    abstract: str = ""
    year: int | None = None
    venue: str = ""
    volume: str = ""
    page: str = ""  # The first, or else the article number.
    document_type: str = ""  # As its database calls it. Several are joined by semicolons.
    authors: list[str] = field(default_factory=list)
    terms: dict[str, list[str]] = field(default_factory=dict)  # By the names in TERM_LISTS.
    # One a line, in UTF-8. They are most of an export, and as texts take up to four times more.
    references: bytes = b""
    places: tuple[Place, ...] = field(default=(), compare=False)  # Of each record of this paper.
    revised: str | None = None  # For PubMed's records, which replace their earlier selves: when, if they say.
    is_deletion: bool = False  # The record says only that PubMed has deleted the paper.

    def dois(self) -> tuple[str, ...]:
        return (self.doi, *self.other_dois) if self.doi else ()

    def reference_list(self) -> list[str]:
        return self.references.decode().split("\n") if self.references else []


def make_paper(
    *,
    ids: Iterable[str],
    line: int = 0,
    revised: str | None = None,
    doi: str = "",
    title: str = "",
    abstract: str = "",
    date: str = "",
    venue: str = "",
    volume: str = "",
    pages: str = "",
    document_type: str = "",
    authors: Iterable[str] = (),
    references: Iterable[str] = (),
    note: str = "",
    **terms: Iterable[str],
) -> Paper:
    """Tidy the fields as a reader found them. The `note` may name keywords that happygraph added."""
    first_doi, *other_dois = dois_in(doi) or [""]
    lists = {name: [*map(_storable, clean_keywords(items))] for name, items in terms.items() if items}
    added: tuple[str, ...] = ()
    for name in KEYWORD_LISTS if note else ():
        if not added and (own := own_keywords(lists.get(name, []), _storable(note))) is not None:
            lists[name] = own
            added = tuple(named_in(_storable(note)))
    return Paper(
        ids=[usual_form(each.strip()) for each in ids if each.strip()],
        places=(Place(None, line, 0, added=added),),
        revised=revised,
        doi=first_doi,
        other_dois=tuple(other_dois),
        title=_tidy(title),
        abstract=_tidy(abstract),
        year=_year(date),
        venue=_tidy(venue),
        volume=_tidy(volume).removesuffix(".0"),
        page=re.split(r"[-\u2013,;]", pages, maxsplit=1)[0].strip().removesuffix(".0"),
        document_type=_tidy(document_type),
        authors=list(filter(None, map(_tidy, authors))),
        terms={name: items for name, items in lists.items() if items},
        references="\n".join(
            filter(None, (each.replace("\n", " ").replace("\xa0", " ").strip() for each in references))
        ).encode(errors="replace"),
    )


def _year(date: str) -> int | None:
    """Spreadsheets may write a year as any other number."""
    date = unicodedata.normalize("NFKC", date).strip()
    if re.fullmatch(r"[12]\.\d+[eE]\+?0*3", date):
        return round(float(date))
    found = re.search(r"(?<!\d)(1[5-9]|2[01])\d\d", re.sub(r"^([12])[,. ](\d{3})$", r"\1\2", date))
    return int(found[0]) if found else None


def _tidy(text: str) -> str:
    text = _storable(" ".join(text.split()))
    return "" if text.startswith("[") and _PLACEHOLDER.fullmatch(text) else text


def _storable(text: str) -> str:
    """JSON can hold half a character, which Neo4j refuses."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def names_keywords(property_name: str) -> bool:
    return "keyword" in property_name.lower() or property_name in TERM_LISTS
