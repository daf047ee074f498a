"""OpenAlex works: a list of them, pages of the API, or JSON Lines."""

import re
from collections.abc import Iterator
from typing import Any

from ..decoding import InputFile
from ..json_documents import documents
from .paper import Paper, make_paper, pubmed_id


def papers(file: InputFile) -> Iterator[Paper]:
    for line, document in documents(file):
        is_page = isinstance(document, dict) and isinstance(document.get("results"), list)
        for work in document["results"] if is_page else [document]:
            try:
                yield _paper(work)
            except (AttributeError, KeyError, TypeError, ValueError):
                raise file.error(
                    line, "this is not an OpenAlex work with an id. Fetch it again, or delete it."
                ) from None


def _paper(work: dict[str, Any]) -> Paper:
    work_id = _short(work["id"])
    if not re.fullmatch(r"W\d+", work_id):
        raise ValueError
    biblio = work.get("biblio") or {}
    source = (work.get("primary_location") or {}).get("source") or work.get("host_venue") or {}
    return make_paper(
        ids=[work_id, pubmed_id((work.get("ids") or {}).get("pmid") or "")],
        doi=work.get("doi") or "",
        title=work.get("title") or work.get("display_name") or "",
        abstract=work.get("abstract") or _abstract(work.get("abstract_inverted_index") or {}),
        date=str(work.get("publication_year") or work.get("publication_date")),
        venue=source.get("display_name") or "",
        volume=str(biblio.get("volume") or ""),
        pages=str(biblio.get("first_page") or ""),
        document_type=work.get("type") or "",
        authors=[
            (authorship.get("author") or {}).get("display_name") or authorship.get("raw_author_name") or ""
            for authorship in work.get("authorships") or []
        ],
        references=map(_short, work.get("referenced_works") or []),
        keywords=_names(work.get("keywords")),
        topics=_names(work.get("topics")),
        mesh=_names(work.get("mesh")),
    )


def _short(address: str) -> str:
    return address.rpartition("/")[2]


def _abstract(inverted_index: dict[str, list[int]]) -> str:
    words = sorted((place, word) for word, places in inverted_index.items() for place in places)
    return " ".join(word for _, word in words)


def _names(terms: list[Any] | None) -> list[str]:
    keys = "display_name", "keyword", "descriptor_name"
    return [term if isinstance(term, str) else next(filter(None, map(term.get, keys)), "") for term in terms or []]
