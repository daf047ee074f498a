"""OpenAlex works: a list of them, pages of the API, JSON Lines or Parquet."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..decoding import InputFile
from ..json_documents import documents
from ..tables import parquet
from .identifiers import pubmed_id
from .paper import Paper, make_paper

_FIELDS = """id ids doi title display_name type abstract abstract_inverted_index publication_year publication_date
    biblio primary_location host_venue authorships referenced_works keywords topics mesh"""


def papers(file: InputFile) -> Iterator[Paper]:
    file.is_streamed = True
    for line, document in parquet.records(file, _FIELDS.split()) if parquet.is_parquet(file) else documents(file):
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
        openalex_keywords=_names(work.get("keywords")),
        topics=_names(work.get("topics")),
        mesh=_names(work.get("mesh")),
    )


def _short(address: str) -> str:
    return address.rpartition("/")[2]


def _abstract(inverted_index: Any) -> str:
    """Parquet has it as JSON, or as pairs."""
    inverted_index = json.loads(inverted_index) or {} if isinstance(inverted_index, str) else dict(inverted_index)
    words = sorted((place, word) for word, places in inverted_index.items() for place in places)
    return " ".join(word for _, word in words)


def _names(terms: list[Any] | None) -> list[str]:
    keys = "display_name", "keyword", "descriptor_name"
    return [term if isinstance(term, str) else next(filter(None, map(term.get, keys)), "") for term in terms or []]
