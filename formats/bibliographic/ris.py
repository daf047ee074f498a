"""RIS, from Scopus, Web of Science or a reference manager."""

import re
from collections.abc import Iterator

from ..decoding import InputFile
from .citations import split_references
from .paper import Paper, make_paper, mesh_descriptor, pubmed_id
from .scopus_csv import scopus_id
from .tagged import CUT_SHORT, DASH, Record, numbered_lines

_TAGGED = re.compile(rf"([A-Z][A-Z0-9]) {{1,2}}{DASH}(?:[ \t](.*)|$)")
_MESH_HEADING = re.compile(r"^\*|/\*|^[A-Z][^/]*[a-z]/[a-z &]+(?:/|$)")  # Unlike "CRISPR/Cas9".


def papers(file: InputFile) -> Iterator[Paper]:
    record = None
    for number, line in numbered_lines(file):
        tagged = _TAGGED.match(line)
        tag = tagged[1] if tagged else None
        if record is None:
            if tag == "TY":
                record = Record(number)
            elif tag:  # Plain text between records is usual.
                raise file.error(number, f"a record must start with TY, but this starts with {tag}. {CUT_SHORT}")
        elif tag == "ER":
            yield _paper(record)
            record = None
        elif tag == "TY":
            break
        elif tagged:
            record.start(tagged[1], tagged[2] or "")
        elif line.strip():
            record.extend(line)
    if record:
        raise file.error(record.line, f"this record has no ER at its end. {CUT_SHORT}")


def _paper(record: Record) -> Paper:
    accession = record.text("AN")
    is_wos = accession.startswith(("WOS:", "ISI:"))
    is_pubmed = re.search("pubmed|medline|nlm", record.text("DB", "DP"), re.IGNORECASE) and accession.isdigit()
    keywords = [keyword for line in record.lines("KW") for keyword in line.split(";")]
    own = len(keywords)
    # Keywords Plus follow the authors', in capitals.
    while is_wos and own and keywords[own - 1] == keywords[own - 1].upper():
        own -= 1
    if is_pubmed:
        keywords = [mesh_descriptor(each) if _MESH_HEADING.search(each) else each for each in keywords]
    notes = (note.partition("References:")[2] for note in record.each("N1") if note.startswith("References:"))
    return make_paper(
        ids=[accession * is_wos, scopus_id(record.text("UR")), pubmed_id(accession) if is_pubmed else ""],
        doi=record.text("DO", "DI") or re.sub(r"^(?!https?://(dx\.)?doi\.org/).*", "", record.text("UR")),
        title=next(iter(record.each("TI", "T1")), ""),
        abstract=record.text("AB", "N2"),
        date=record.text("PY", "Y1", "DA"),
        venue=next(iter(record.each("T2", "JF", "JO", "C3", "BT", "J2", "JA")), ""),
        volume=record.text("VL"),
        pages=record.text("SP", "C7"),
        document_type=record.text("M3"),
        authors=record.lines("AU", "A1"),
        references=[*(each for note in notes for each in split_references(note)), *record.lines("CR")],
        keywords=keywords[:own],
        keywords_plus=keywords[own:],
    )
