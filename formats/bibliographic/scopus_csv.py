"""Scopus's CSV."""

import re
from collections.abc import Iterator

from ..decoding import InputFile
from .citations import split_references
from .paper import Paper, make_paper, pubmed_id
from .rows import Cells, table_papers


def papers(file: InputFile) -> Iterator[Paper]:
    return table_papers(file, ("title",), _paper)


def _paper(row: Cells) -> Paper:
    authors = row.text("authorfullnames", "authors")
    return make_paper(
        ids=[row.text("eid") or scopus_id(row.text("link")), pubmed_id(row.text("pubmedid"))],
        doi=row.text("doi"),
        title=row.text("title"),
        abstract=row.text("abstract"),
        date=row.text("year"),
        venue=row.text("sourcetitle"),
        volume=row.text("volume"),
        pages=row.text("pagestart", "artno"),
        # Older exports put commas between the authors, and newer ones a number after each.
        document_type=row.text("documenttype"),
        authors=re.split(r";|(?<=\.),(?! Jr)" if ";" not in authors else ";", re.sub(r" \(\d+\)", "", authors)),
        references=split_references(row.text("references")),
        keywords=row.items("authorkeywords"),
        index_keywords=row.items("indexkeywords"),
    )


def scopus_id(address: str) -> str:
    """Return the EID in a link to a record, or an empty text."""
    found = re.search(r"scopus\.com/(?:\S*?eid=2-s2\.0-|pages/publications/)(\d+)", address)
    return f"2-s2.0-{found[1]}" if found else ""
