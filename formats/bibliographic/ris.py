"""RIS, from Scopus, Web of Science or a reference manager."""

import re
from collections.abc import Iterator

from ..decoding import InputFile
from .additions import named_in, places_of
from .citations import split_references
from .identifiers import marked_doi, pubmed_id, scopus_id, wos_id
from .paper import Paper, make_paper
from .tagged import CUT_SHORT, DASH, Record, never_ends, numbered_lines

TAGGED = re.compile(rf"([A-Z][A-Z0-9]) {{1,2}}{DASH}(?:[ \t](.*)|$)")
_OF_A_PAPER = "TI", "T1", "AU", "A1", "AB", "KW", "ER"
_WITH_A_DOI = "L3", "M3", "UR", "L2", "LK", "M1", "N1"


def papers(file: InputFile) -> Iterator[Paper]:
    record = None
    is_skipping = False
    for number, line in numbered_lines(file):
        tagged = TAGGED.match(line)
        tag = tagged[1] if tagged else None
        if tag == "TY":
            if record:
                never_ends(file, record)
            record = Record(number)
            is_skipping = False
        elif record is None:
            if tag in _OF_A_PAPER and not is_skipping:  # Other text between records is usual, in Ovid with tags.
                file.broken_record(number, f"a record must start with TY, but this starts with {tag}.", CUT_SHORT)
                is_skipping = True
        elif tag == "ER":
            yield _paper(record)
            record = None
        elif tagged:
            record.start(tagged[1], tagged[2] or "")
        elif line.strip():
            record.extend(line)
    if record:
        never_ends(file, record)


def _paper(record: Record) -> Paper:
    accession = record.text("AN")
    is_pubmed = re.search("pubmed|medline|nlm", record.text("DB", "DP"), re.IGNORECASE) and accession.isdigit()
    note = "\n".join(each for each in record.each("N1") if not each.startswith("References:"))
    listed = record.lines("KW")
    added = places_of(named_in(note), listed)
    keywords = [keyword for place, keyword in enumerate(listed) if place not in added]
    own = len(keywords)
    # Keywords Plus follow the authors', in capitals.
    while wos_id(accession) and own and keywords[own - 1] == keywords[own - 1].upper():
        own -= 1
    links = (each for tag in _WITH_A_DOI for each in record.each(tag) if not each.startswith("References:"))
    cited = (each.removeprefix("References:") for each in record.each("N1") if each.startswith("References:"))
    return make_paper(
        line=record.line,
        ids=[wos_id(accession), scopus_id(record.text("UR")), pubmed_id(accession) if is_pubmed else ""],
        doi=record.text("DO", "DI") or next(filter(None, map(marked_doi, links)), ""),
        title=next(iter(record.each("TI", "T1")), ""),
        abstract=record.text("AB", "N2"),
        date=record.text("PY", "Y1", "DA"),
        venue=next(iter(record.each("T2", "JF", "JO", "C3", "BT", "J2", "JA")), ""),
        volume=record.text("VL"),
        pages=record.text("SP", "C7"),
        document_type=record.text("M3"),
        authors=record.lines("AU", "A1"),
        references=[*(each for text in cited for each in split_references(text)), *record.lines("CR")],
        note=note,
        keywords=[*keywords[:own], *(listed[place] for place in sorted(added))],
        keywords_plus=keywords[own:],
    )
