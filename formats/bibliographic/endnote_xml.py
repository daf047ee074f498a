"""EndNote's XML."""

from collections.abc import Iterator

from ..decoding import InputFile
from ..xml_records import elements, first_text, texts
from .identifiers import marked_doi, scopus_id, wos_id
from .paper import Paper, make_paper


def papers(file: InputFile) -> Iterator[Paper]:
    for line, record in elements(file, ("record",)):
        links = " ".join(texts(record, "urls/*/url"))
        yield make_paper(
            line=line,
            ids=[wos_id(first_text(record, "accession-num")), scopus_id(links)],
            doi=first_text(record, "electronic-resource-num") or marked_doi(links),
            title=first_text(record, "titles/title"),
            abstract=first_text(record, "abstract"),
            date=first_text(record, "dates/year", "dates/pub-dates/date"),
            venue=first_text(record, "titles/secondary-title", "periodical/full-title"),
            volume=first_text(record, "volume"),
            pages=first_text(record, "pages"),
            document_type=first_text(record, "work-type"),
            authors=texts(record, "contributors/authors/author"),
            note="\n".join(texts(record, "notes")),
            keywords=[each for keyword in texts(record, "keywords/keyword") for each in keyword.splitlines()],
        )
