"""EndNote's tagged text, which is Refer's: `%0` starts each record, and nothing ends it."""

import re
from collections.abc import Iterator

from ..decoding import InputFile
from .identifiers import marked_doi, scopus_id, wos_id
from .paper import Paper, make_paper
from .tagged import CUT_SHORT, Record, numbered_lines

TAGGED = re.compile(r"%(\S)(?:[ \t](.*)|$)")


def papers(file: InputFile) -> Iterator[Paper]:
    for record in _records(file):
        if len(record.each("T")) > 1:
            file.broken_record(record.line, "this record runs into another.", CUT_SHORT)
        else:
            yield _paper(record)


def _records(file: InputFile) -> Iterator[Record]:
    record = None
    for number, line in numbered_lines(file):
        tagged = TAGGED.match(line)
        if tagged and tagged[1] == "0":
            if record:
                yield record
            record = Record(number)
        if record and tagged:
            record.start(tagged[1], tagged[2] or "")
        elif record and line.strip():
            record.extend(line)
    if record:
        yield record


def _paper(record: Record) -> Paper:
    links = record.text("U")
    return make_paper(
        line=record.line,
        ids=[wos_id(record.text("M")), scopus_id(links)],
        doi=record.text("R") or marked_doi(links),
        title=record.text("T"),
        abstract=record.text("X"),
        date=record.text("D", "8"),
        venue=record.text("J", "B"),
        volume=record.text("V"),
        pages=record.text("P"),
        document_type=record.text("9"),
        authors=record.lines("A"),
        note="\n".join(record.each("Z")),
        keywords=record.lines("K"),
    )
