"""The JSON of the Citation Style Language, as Zotero, Mendeley and Pandoc write it."""

from collections.abc import Iterator
from typing import Any

from ..decoding import InputFile
from ..json_documents import documents
from .identifiers import marked_doi, pubmed_id, scopus_id
from .keywords import split_at_commas
from .paper import Paper, make_paper


def papers(file: InputFile) -> Iterator[Paper]:
    for line, item in documents(file):
        try:
            paper = _paper(line, item)
        except (AttributeError, IndexError, KeyError, TypeError):
            file.broken_record(line, "this is not a CSL item.", "Export it again, or delete it.")
        else:
            yield paper


def _paper(line: int, item: dict[str, Any]) -> Paper:
    def text(name: str) -> str:
        cell = item.get(name) or ""
        return str(cell[0] if isinstance(cell, list) else cell)

    keywords = item.get("keyword") or item.get("categories") or []
    if isinstance(keywords, str):
        keywords = [keywords] if ";" in keywords else split_at_commas(keywords)
    return make_paper(
        line=line,
        ids=[scopus_id(text("URL")), pubmed_id(text("PMID"))],
        doi=text("DOI") or marked_doi(text("URL")),
        title=text("title"),
        abstract=text("abstract"),
        date=str(item.get("issued") or ""),  # Its year comes first, in each of its forms.
        venue=text("container-title"),
        volume=text("volume"),
        pages=text("page"),
        document_type=text("genre"),
        authors=[
            name.get("literal") or ", ".join(filter(None, [name.get("family"), name.get("given")]))
            for name in item.get("author") or []
        ],
        note=text("note"),
        keywords=keywords,
    )
