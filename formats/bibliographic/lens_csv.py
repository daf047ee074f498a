"""The CSV of Lens's scholarly works. References are Lens ids."""

from collections.abc import Iterator

from ..decoding import InputFile
from .paper import Paper, make_paper, pubmed_id
from .rows import Cells, table_papers


def papers(file: InputFile) -> Iterator[Paper]:
    return table_papers(file, ("title",), _paper)


def _paper(row: Cells) -> Paper:
    return make_paper(
        ids=[row.text("lensid"), pubmed_id(row.text("pmid"))],
        doi=row.text("doi"),
        title=row.text("title"),
        abstract=row.text("abstract"),
        date=row.text("publicationyear", "datepublished"),
        venue=row.text("sourcetitle"),
        volume=row.text("volume"),
        pages=row.text("startpage"),
        document_type=row.text("publicationtype"),
        authors=row.items("authors"),
        references=row.items("references"),
        keywords=row.items("keywords"),
        mesh=row.items("meshterms"),
        fields_of_study=row.items("fieldsofstudy"),
    )
