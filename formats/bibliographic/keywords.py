"""Splitting and cleaning lists of keywords, for every reader."""

import re
from collections.abc import Iterable, Sequence

from ...core.text.markup import without_markup

_SEPARATORS = re.compile("[;|\uff1b\uff0c]")
# "1,2-diol", "N,N-dimethyl" and "(a, b)" are one keyword each.
_COMMA = re.compile(r"(?:(?<![\dA-Z'\u2032]),|,(?![\dA-Z]\d*['\u2032]*[-,]|\d+\b))(?![^()]*\))|\u3001")
_PLACEHOLDER = re.compile(
    r"[\[(]?(?:no (?:\w+ )?(?:terms|key ?words?|subjects)(?: (?:assigned|available|found|given|provided|listed))?"
    r"|(?:key ?words? )?not (?:available|applicable|provided)|n/a|#n/a|none|null"
    r"|[-\u2013\u2014?.]+|(?-i:NA|NaN|nan))[\])]?\.?",
    re.IGNORECASE,
)
_LABEL = re.compile(r"^(?:key ?words?|index terms) ?[:\u2014] *", re.IGNORECASE)
# MeSH's stars mark a main subject, but "A*" and "C*-algebra" keep theirs.
_STAR = re.compile(r"^\*+(?=[\w\"(])|(?<=[a-z]{3})\*$")
_QUALIFIERS = """abnormalities|administration & dosage|adverse effects|agonists|analogs & derivatives|analysis
    |anatomy & histology|antagonists & inhibitors|biosynthesis|blood|blood supply|cerebrospinal fluid
    |chemical synthesis|chemically induced|chemistry|classification|complications|congenital|contraindications|cytology
    |deficiency|diagnosis|diagnostic imaging|diagnostic use|diet therapy|drug effects|drug therapy|economics|education
    |embryology|enzymology|epidemiology|ethics|ethnology|etiology|genetics|growth & development|history|immunology
    |injuries|innervation|instrumentation|isolation & purification|legislation & jurisprudence|manpower|metabolism
    |methods|microbiology|mortality|nursing|organization & administration|parasitology|pathogenicity|pathology
    |pharmacokinetics|pharmacology|physiology|physiopathology|poisoning|prevention & control|psychology
    |radiation effects|radiography|radiotherapy|rehabilitation|secondary|secretion|standards
    |statistics & numerical data|supply & distribution|surgery|therapeutic use|therapy|toxicity|transmission
    |transplantation|trends|ultrasonography|ultrastructure|urine|utilization|veterinary|virology"""
_QUALIFIER = re.sub(r"\n *", "", _QUALIFIERS).replace("&", "(?:&|and)")
# As in "Moss/*genetics/physiology" and Ovid's "Granite/an [Analysis]", but not in "CRISPR/Cas9".
_QUALIFIED = re.compile(
    rf"(\*?[^a-z].*?) ?(?:(?:/ ?\*?(?:{_QUALIFIER})\*?)+|/ ?\*?[a-z]{{2}}(?:, \*?[a-z]{{2}})* \[.*\]|/)"
)


def clean_keywords(items: Iterable[str]) -> list[str]:
    """Return each keyword once. An item may be a whole list, as a database wrote it.

    >>> clean_keywords(["R&amp;D; *Moss/genetics", "No terms assigned", "CO<sub>2</sub>|R&D"])
    ['R&D', 'Moss', 'CO2']
    """
    listed = without_markup("\n".join(item.replace("\n", " ") for item in items))
    keywords = (_cleaned(" ".join(part.split())) for part in _SEPARATORS.sub("\n", _LABEL.sub("", listed)).split("\n"))
    return list(dict.fromkeys(filter(None, keywords)))


def _cleaned(keyword: str) -> str:
    if "/" in keyword and (qualified := _QUALIFIED.fullmatch(keyword)):
        keyword = qualified[1]
    if "*" in keyword:
        keyword = _STAR.sub("", keyword)
    return "" if _PLACEHOLDER.fullmatch(keyword) else keyword


def split_at_commas(text: str) -> list[str]:
    """
    >>> split_at_commas("moss,1,2-diol, N,N-dimethyl, DNA,RNA, (a, b)")
    ['moss', '1,2-diol', ' N,N-dimethyl', ' DNA', 'RNA', ' (a, b)']
    """
    return _COMMA.split(text)


def has_comma_lists(lists: Sequence[Sequence[str]]) -> bool:
    """Say whether a file parts its keywords by commas. In one that does not, a keyword may hold a comma."""
    unsplit = sum(len(each) == 1 and len(split_at_commas(each[0])) > 1 for each in lists)
    return unsplit > sum(len(each) > 1 for each in lists)


def mesh_descriptor(heading: str) -> str:
    """In a field that holds only MeSH, all after a slash is a qualifier."""
    return heading.partition("/")[0].strip(" *")
