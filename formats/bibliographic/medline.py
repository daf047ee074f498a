"""PubMed's own text format, MEDLINE. It has no references."""

import re
from collections.abc import Iterator

from ..decoding import InputFile
from .paper import Paper, make_paper, mesh_descriptor, pubmed_id
from .tagged import CUT_SHORT, DASH, Record, numbered_lines

_TAGGED = re.compile(rf"(?=.{{4}}{DASH})([A-Z]{{2,4}}) *{DASH}(?:[ \t](.*)|$)")


def papers(file: InputFile) -> Iterator[Paper]:
    record = None
    has_closing_fields = False
    for number, line in numbered_lines(file):
        tagged = _TAGGED.match(line)
        if tagged and tagged[1] == "PMID":
            if record:
                has_closing_fields |= _is_closed(record)
                yield _paper(file, record)
            record = Record(number)
        if record and tagged:
            record.start(tagged[1], tagged[2] or "")
        elif record and line.strip():
            record.extend(line)
        elif tagged:
            raise file.error(number, f"a record must start with PMID, but this starts with {tagged[1]}. {CUT_SHORT}")
    if record:
        if not _is_closed(record) and (has_closing_fields or "STAT" in record):
            raise file.error(record.line, f"this record has no SO at its end. {CUT_SHORT}")
        yield _paper(file, record)


def _is_closed(record: Record) -> bool:
    """An article ends with its source. A book has none, and ends with its dates."""
    return "SO" in record or ("BTI" in record and "EDAT" in record)


def _paper(file: InputFile, record: Record) -> Paper:
    if len(record.each("TI")) > 1 or not record.text("PMID").isdigit():
        raise file.error(record.line, f"this record runs into another. {CUT_SHORT}")
    article_ids = [*record.each("LID"), *record.each("AID")]
    return make_paper(
        ids=[pubmed_id(record.text("PMID"))],
        doi=next((each for each in article_ids if each.endswith("[doi]")), ""),
        title=record.text("TI", "BTI").removesuffix("."),
        abstract=record.text("AB"),
        date=record.text("DP"),
        venue=record.text("JT", "TA", "BTI"),
        volume=record.text("VI"),
        pages=record.text("PG"),
        document_type="; ".join(record.each("PT")),
        authors=record.each("FAU", "AU", "CN"),
        keywords=[term.lstrip("*") for term in record.each("OT")],
        mesh=map(mesh_descriptor, record.each("MH")),
    )
