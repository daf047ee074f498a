"""Web of Science's plain text: two-letter tags, and `ER` after each record."""

import logging
import re
from collections.abc import Iterator

from ..decoding import InputFile
from .paper import Paper, make_paper, pubmed_id
from .tagged import CUT_SHORT, Record, numbered_lines

_TAGGED = re.compile(r"([A-Z][A-Z0-9])(?:[ \t](.*)|$)")


def papers(file: InputFile) -> Iterator[Paper]:
    record = None
    ended = False
    for number, line in numbered_lines(file):
        if not line.strip():
            continue
        tagged = _TAGGED.match(line)
        tag = tagged[1] if tagged else None
        ended = line.strip() == "EF"
        if record is None:
            if tag == "PT":
                record = Record(number)
            elif not re.match(r"(EF)?\ufeff?(FN|VR|EF)\b|```", line):  # Joined files repeat their first lines.
                raise file.error(
                    number, f"expected a record that starts with PT, but found {line.strip()!r:.40}. {CUT_SHORT}"
                )
        elif tag == "ER":
            yield _paper(record)
            record = None
        elif tag in ("PT", "EF", "FN") or (tag == "UT" and "UT" in record):
            break
        elif tagged:
            record.start(tagged[1], tagged[2] or "")
        else:
            record.extend(line)
    if record:
        raise file.error(record.line, f"this record has no ER at its end. {CUT_SHORT}")
    if not ended:
        logging.getLogger("happygraph").warning(
            "%s does not end with EF, so records may be missing from its end.", file
        )


def _paper(record: Record) -> Paper:
    return make_paper(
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
        keywords=record.text("DE").split(";"),
        keywords_plus=record.text("ID").split(";"),
        categories=record.text("WC").split(";"),
    )
