"""The ids of papers: DOIs, and those of each database."""

import re
from urllib.parse import unquote

# Old DOIs hold semicolons and commas, so those part two only before the start of another.
_DOI = re.compile(r"10\.\d{4,9}/(?:(?![;,|](?:10\.\d{4}|http))\S)+")
_DATABASES = re.compile(r"[A-Z]+:|2-s2\.0-|W(?=\d+$)|(?P<lens>\d{3}(?:-\d{3}){3}-\d\d[\dX]$)")
_PREFIXES = ("ISI:", "WOS:"), ("MEDLINE:", "PMID:"), ("https://openalex.org/", "")


def dois_in(text: str) -> list[str]:
    if "10." not in text:
        return []
    found = _DOI.findall(unquote(text) if "%2" in text else text)
    return list(dict.fromkeys(doi.rstrip(".,;").lower() for doi in found))


def marked_doi(text: str) -> str:
    """Return a DOI that a link or a note gives as one. In a publisher's address, more may follow it."""
    found = re.search(r"(?i)(?:^|doi\.org/|\bdoi:? ?)(10\.\d{4,9}(?:/|%2f)\S+)", text)
    return found[1] if found else ""


def pubmed_id(number: str) -> str:
    digits = re.search(r"\d+", number)
    return f"PMID:{digits[0]}" if digits else ""


def scopus_id(address: str) -> str:
    """Return the EID in a link to a record, or an empty text."""
    found = re.search(r"scopus\.com/(?:\S*?eid=2-s2\.0-|pages/publications/)(\d+)", address)
    return f"2-s2.0-{found[1]}" if found else ""


def wos_id(accession: str) -> str:
    return accession if accession.startswith(("WOS:", "ISI:")) else ""


def usual_form(paper_id: str) -> str:
    for old, usual in _PREFIXES:
        if paper_id.startswith(old):
            return usual + paper_id.removeprefix(old)
    return paper_id


def database_of(paper_id: str) -> str | None:
    match = _DATABASES.match(paper_id)
    return match and (match.lastgroup or match[0])
