"""OpenAlex works: a list of them, pages of the API, JSON Lines or Parquet."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..decoding import InputFile
from ..json_documents import documents
from ..tables import parquet
from .additions import NOTE_FIELD
from .identifiers import pubmed_id
from .paper import Paper, make_paper

_FIELDS = """id ids doi title display_name type abstract abstract_inverted_index publication_year publication_date
    biblio primary_location host_venue authorships referenced_works keywords topics mesh"""
TERM_NAMES = "display_name", "keyword", "descriptor_name"


def papers(file: InputFile) -> Iterator[Paper]:
    file.is_streamed = True
    wanted = [*_FIELDS.split(), NOTE_FIELD]
    for line, document in parquet.records(file, wanted) if parquet.is_parquet(file) else documents(file):
        is_page = isinstance(document, dict) and isinstance(document.get("results"), list)
        for work in document["results"] if is_page else [document]:
            try:
                paper = _paper(line, work)
            except (AttributeError, KeyError, TypeError, ValueError):
                file.broken_record(line, "this is not an OpenAlex work with an id.", "Fetch it again, or delete it.")
            else:
                yield paper


def _paper(line: int, work: dict[str, Any]) -> Paper:
    work_id = _short(work["id"])
    if not re.fullmatch(r"W\d+", work_id):
        raise ValueError
    biblio = work.get("biblio") or {}
    source = (work.get("primary_location") or {}).get("source") or work.get("host_venue") or {}
    return make_paper(
        line=line,
        ids=[work_id, pubmed_id(dict(work.get("ids") or {}).get("pmid") or "")],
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
        note=work.get(NOTE_FIELD) or "",
        openalex_keywords=term_names(work.get("keywords")),
        topics=term_names(work.get("topics")),
        mesh=term_names(work.get("mesh")),
    )


def _short(address: str) -> str:
    return address.rpartition("/")[2]


def _abstract(inverted_index: Any) -> str:
    """Parquet has it as JSON, or as pairs."""
    inverted_index = json.loads(inverted_index) or {} if isinstance(inverted_index, str) else dict(inverted_index)
    words = sorted((place, word) for word, places in inverted_index.items() for place in places)
    return " ".join(word for _, word in words)


def term_names(terms: list[Any] | None) -> list[str]:
    return [
        next(filter(None, map(term.get, TERM_NAMES)), "") if isinstance(term, dict) else str(term or "")
        for term in terms or []
    ]
