"""The descriptors of MeSH, in NLM's XML."""

import re

from ...core.terms.terminology import ANY_LANGUAGE, Concept
from ..decoding import InputFile
from ..xml_records import parsed, records

_NAME = re.compile(r"<DescriptorName>\s*<String>([^<&]*)</String>|<DescriptorName")
_TERM = re.compile(r"<Term[\s>][^<]*(?:<TermUI>[^<]*</TermUI>\s*)?<String>([^<&]*)</String>")
_TREE_NUMBER = re.compile(r"<TreeNumber>([^<&]*)</TreeNumber>")
Fields = tuple[str, list[str], list[str]]  # A descriptor's name, its terms and its tree numbers.


def read(file: InputFile) -> dict[str, Concept]:
    """A tree number such as C04.588 lies below C04."""
    concepts = {}
    places: dict[str, str] = {}
    for line, record in records(file, ["DescriptorRecord"]):
        name, terms, numbers = _searched(record) or _parsed(file, line, record)
        if not (name := " ".join(name.split())):
            raise file.error(line, "this descriptor has no name. Fetch the file again.")
        labels = [" ".join(term.split()) for term in terms if term.strip()]
        numbers = [number.strip() for number in numbers]
        concepts[name] = Concept({ANY_LANGUAGE: name}, {ANY_LANGUAGE: labels}, numbers)
        places |= dict.fromkeys(numbers, name)
    for concept in concepts.values():
        # All the way up, since a part of MeSH may lack the levels in between.
        above = (number[: dot.start()] for number in concept.broader for dot in re.finditer(r"\.", number))
        concept.broader = sorted({places[number] for number in above if number in places})
    return concepts


def _searched(record: str) -> Fields | None:
    """Read a record as NLM writes nearly all of them. Parsing all 300 MB would take longer than most runs."""
    name = _NAME.search(record)
    terms = _TERM.findall(record)
    numbers = _TREE_NUMBER.findall(record)
    is_whole = len(terms) == record.count("</Term>") and len(numbers) == record.count("</TreeNumber>")
    return (name[1], terms, numbers) if name and name[1] and is_whole and "<!" not in record else None


def _parsed(file: InputFile, line: int, record: str) -> Fields:
    element = parsed(file, line, record)
    assert element is not None  # No term of a vocabulary is ever skipped.
    return (
        element.findtext("DescriptorName/String", ""),
        [term.findtext("String", "") for term in element.iter("Term")],
        [number.text or "" for number in element.iter("TreeNumber")],
    )
