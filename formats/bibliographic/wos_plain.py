"""Web of Science's plain text: two-letter tags, and `ER` after each record."""

import logging
import re
from collections.abc import Iterator

from ..decoding import InputFile
from .identifiers import pubmed_id
from .paper import Paper, make_paper
from .tagged import CUT_SHORT, Record, never_ends, numbered_lines

TAGGED = re.compile(r"([A-Z][A-Z0-9])(?:[ \t](.*)|$)")


def papers(file: InputFile) -> Iterator[Paper]:
    record = None
    ended = is_skipping = False
    for number, line in numbered_lines(file):
        if not line.strip():
            continue
        tagged = TAGGED.match(line)
        tag = tagged[1] if tagged else None
        ended = line.strip() == "EF"
        if record and (tag in ("PT", "EF", "FN") or (tag == "UT" and "UT" in record)):
            never_ends(file, record)
            record = None
            is_skipping = True
        if tag == "PT":
            record = Record(number)
            is_skipping = False
        elif record is None:
            # Joined files repeat their first lines.
            if not is_skipping and not re.match(r"(EF)?\ufeff?(FN|VR|EF)\b|```", line):
                problem = f"expected a record that starts with PT, but found {line.strip()!r:.40}."
                file.broken_record(number, problem, CUT_SHORT)
                is_skipping = True
        elif tag == "ER":
            yield _paper(record)
            record = None
        elif tagged:
            record.start(tagged[1], tagged[2] or "")
        else:
            record.extend(line)
    if record:
        never_ends(file, record)
    if not ended:
        logging.getLogger("happygraph").warning(
            "%s does not end with EF, so records may be missing from its end.", file
        )


def _paper(record: Record) -> Paper:
    return make_paper(
        line=record.line,
        ids=[record.text("UT"), pubmed_id(record.text("PM"))],
        doi=record.text("DI"),
        title=record.text("TI"),
        abstract=record.text("AB"),
        date=record.text("PY", "EY", "EA"),
        venue=record.text("SO"),
        volume=record.text("VL"),
        pages=record.text("BP", "AR"),
        document_type=record.text("DT"),
        authors=record.lines("AF", "AU", "CA", "BA"),
        references=record.lines("CR"),
        note=record.text("NT"),
        keywords=record.each("DE"),
        keywords_plus=record.each("ID"),
        categories=record.each("WC"),
    )
