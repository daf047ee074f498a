"""One paper, in the same shape from every database."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import unquote

# The authors' keywords, and then the databases' own terms.
TERM_LISTS = "keywords", "keywords_plus", "index_keywords", "mesh", "topics", "fields_of_study", "categories"
_PLACEHOLDER = re.compile(r"\[(no [\w ]+ (available|found)|anonymous)\]\.?", re.IGNORECASE)
_DOI = re.compile(r"10\.\d{4,9}/\S+")


@dataclass(slots=True, kw_only=True)
class Paper:
    """An absent text is empty."""

    ids: list[str]  # In its databases, such as `WOS:0001`, `2-s2.0-8510`, `W42` or `PMID:7`.
    doi: str = ""
    title: str = ""
    abstract: str = ""
    year: int | None = None
    venue: str = ""
    volume: str = ""
    page: str = ""  # The first, or else the article number.
    document_type: str = ""  # As its database calls it. Several are joined by semicolons.
    authors: list[str] = field(default_factory=list)
    terms: dict[str, list[str]] = field(default_factory=dict)  # By the names in TERM_LISTS.
    references: bytes = (
        b""  # One a line, in UTF-8. They are most of an export, and as texts take up to four times more.
    )

    def reference_list(self) -> list[str]:
        return self.references.decode().split("\n") if self.references else []


def make_paper(
    *,
    ids: Iterable[str],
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
    **terms: Iterable[str],
) -> Paper:
    """Tidy the fields as a reader found them."""
    found_doi = _DOI.search(unquote(doi) if "%2" in doi else doi)
    lists = {name: list(dict.fromkeys(filter(None, map(_tidy, items)))) for name, items in terms.items()}
    return Paper(
        ids=[_usual_form(each.strip()) for each in ids if each.strip()],
        doi=found_doi[0].rstrip(".,;").lower() if found_doi else "",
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


def has_own_keywords(paper: Paper) -> bool:
    """OpenAlex's keywords are a model's, and not the authors'."""
    return "keywords" in paper.terms and not re.fullmatch(r"W\d+", paper.ids[0])


def pubmed_id(number: str) -> str:
    digits = re.search(r"\d+", number)
    return f"PMID:{digits[0]}" if digits else ""


def mesh_descriptor(heading: str) -> str:
    """Drop the qualifiers and the stars of a heading such as `*Neoplasms/*therapy`."""
    return heading.partition("/")[0].strip(" *")


def _year(date: str) -> int | None:
    """Spreadsheets may write a year as any other number."""
    date = unicodedata.normalize("NFKC", date).strip()
    if re.fullmatch(r"[12]\.\d+[eE]\+?0*3", date):
        return round(float(date))
    found = re.search(r"(?<!\d)(1[5-9]|2[01])\d\d", re.sub(r"^([12])[,. ](\d{3})$", r"\1\2", date))
    return int(found[0]) if found else None


def _usual_form(paper_id: str) -> str:
    for old, usual in ("ISI:", "WOS:"), ("MEDLINE:", "PMID:"), ("https://openalex.org/", ""):
        if paper_id.startswith(old):
            return usual + paper_id.removeprefix(old)
    return paper_id


def _tidy(text: str) -> str:
    text = " ".join(text.split())
    if not text.isascii():
        text = text.encode(errors="replace").decode()  # JSON can hold half a character, which Neo4j refuses.
    return "" if _PLACEHOLDER.fullmatch(text) else text
