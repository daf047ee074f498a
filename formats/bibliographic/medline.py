"""PubMed's own text format, MEDLINE, which ERIC uses too. It has no references."""

import re
from collections.abc import Iterator

from ..decoding import InputFile
from .identifiers import marked_doi, pubmed_id
from .keywords import mesh_descriptor
from .paper import Paper, make_paper
from .pubmed_xml import AUTHORS_OWN
from .tagged import CUT_SHORT, DASH, Record, numbered_lines

TAGGED = re.compile(rf"(?=.{{4}}{DASH})([A-Z]{{2,4}}) *{DASH}(?:[ \t](.*)|$)")
_INDEXERS_TERM = "an indexer's OT"


def papers(file: InputFile) -> Iterator[Paper]:
    has_closing_fields = False
    for record, is_last in _records(file):
        has_closing_fields |= _is_closed(record)
        is_of_pubmed = "PMID" in record
        if len(record.each("TI")) > 1 or (is_of_pubmed and not record.text("PMID").isdigit()):
            file.broken_record(record.line, "this record runs into another.", CUT_SHORT)
        elif is_last and is_of_pubmed and not _is_closed(record) and (has_closing_fields or "STAT" in record):
            file.broken_record(record.line, "this record has no SO at its end.", CUT_SHORT)
        else:
            yield _paper(record)


def _records(file: InputFile) -> Iterator[tuple[Record, bool]]:
    """Yield each record, and whether it is the last."""
    record = None
    owner = AUTHORS_OWN
    for number, line in numbered_lines(file):
        tagged = TAGGED.match(line)
        tag, text = (tagged[1], tagged[2] or "") if tagged else ("", "")
        if tag == "PMID" or (tag == "OWN" and text.strip() == "ERIC"):
            if record:
                yield record, False
            record = Record(number)
            owner = AUTHORS_OWN
        if tag == "OTO":  # It holds for the terms after it.
            owner = text.strip()
        if record and tag:
            record.start(_INDEXERS_TERM if tag == "OT" and owner != AUTHORS_OWN else tag, text)
        elif record and line.strip():
            record.extend(line)
        elif tag:
            file.broken_record(number, f"a record must start with PMID, but this starts with {tag}.", CUT_SHORT)
    if record:
        yield record, True


def _is_closed(record: Record) -> bool:
    """An article ends with its source. A book has none, and ends with its dates."""
    return "SO" in record or ("BTI" in record and "EDAT" in record)


def _paper(record: Record) -> Paper:
    article_ids = [*record.each("LID"), *record.each("AID")]
    dois = [each for each in article_ids if each.endswith("[doi]")] or [*map(marked_doi, article_ids)]
    is_of_pubmed = "PMID" in record
    eric_id = record.text("OID")
    return make_paper(
        line=record.line,
        ids=[pubmed_id(record.text("PMID")) if is_of_pubmed else eric_id and f"ERIC:{eric_id}"],
        revised=record.text("LR") if is_of_pubmed else None,
        doi=next(filter(None, dois), "") or marked_doi(record.text("SO")),
        title=record.text("TI", "BTI").removesuffix(".").replace("[Not Available]", "") or record.text("TT"),
        abstract=record.text("AB"),
        date=record.text("DP"),
        venue=record.text("JT", "TA", "BTI"),
        volume=record.text("VI"),
        pages=record.text("PG"),
        document_type="; ".join(record.each("PT")),
        authors=record.each("FAU", "AU", "CN"),
        note="\n".join(record.each("GN")),
        keywords=record.each("OT"),
        index_keywords=record.each(_INDEXERS_TERM),
        mesh=map(mesh_descriptor, record.each("MH")),
    )
