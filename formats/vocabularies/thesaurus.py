"""VOSviewer's thesaurus and bibliometrix's synonyms."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TextIO

from ...core.errors import InputError
from ...core.flags import flag
from ...core.text.forms import fold_spelling
from ..decoding import InputFile
from ..tables.containers import rows_from_header
from ..tables.headings import Role, Row, naming, plain
from ..tables.table import full_rows
from .plain_list import cells_of, text_lines

IS_HEADER = naming([Role("", "label", ()), Role("", "replace by", ())])
_FORMATS = (
    "A thesaurus has the columns 'label' and 'replace by', or on each line a term and its synonyms, parted by ';'."
)


class Replacement(NamedTuple):
    line: int
    label: str
    term: str  # Empty if the label is dropped.


def read_thesaurus(file: InputFile) -> tuple[dict[str, str], list[str]]:
    """Return the preferred term of each synonym, and the labels that are dropped."""
    rows = rows_from_header(file, IS_HEADER)
    replacements = _by_label(file, _from_table(file, rows) if rows else _from_groups(file))
    spelled: dict[str, str] = {}
    terms = {each.label: _final_term(file, each, replacements) for each in replacements.values()}
    synonyms = {label: spelled.setdefault(fold_spelling(term), term) for label, term in terms.items() if term}
    return synonyms, [label for label, term in terms.items() if not term]


def _from_table(file: InputFile, rows: Iterator[Row]) -> Iterator[Replacement]:
    _, names = next(rows)
    places = [list(map(plain, names)).index(name) for name in ("label", "replaceby")]
    for line, cells in full_rows(file, names, rows):
        label, term = (" ".join(cells[place].split()) if place < len(cells) else "" for place in places)
        if not label:
            raise file.error(line, "the label is empty. Fill it in, or delete the row.")
        if len(cells) == 1 and re.search(r"[\t;]|  |(?<!\d),(?! )", cells[0]):  # It would be dropped, and not replaced.
            raise file.error(
                line,
                "this row has another delimiter than the header. Use that in all rows, also after a dropped label.",
            )
        yield Replacement(line, label, term)


def _from_groups(file: InputFile) -> Iterator[Replacement]:
    groups = [
        (line, cells_of(text, "\t;" if re.search("[\t;]", text) else ",")) for line, text in text_lines(file, _FORMATS)
    ]
    for line, cells in groups[:1]:
        if plain("".join(cells)).startswith(("labelreplac", "replaceby")) or plain(cells[0]) == "label":
            raise file.error(line, f"this looks like a header, but not VOSviewer's. {_FORMATS}")
    if groups and all(len(cells) == 1 for _, cells in groups):
        raise InputError(
            f"{file} has one term on each line. {_FORMATS} For a list, use {flag('exclude_from')} or "
            f"{flag('vocabulary')}."
        )
    for line, (term, *synonyms) in groups:
        yield from (Replacement(line, label, term) for label in synonyms if fold_spelling(label) != fold_spelling(term))


def _by_label(file: InputFile, replacements: Iterable[Replacement]) -> dict[str, Replacement]:
    found: dict[str, Replacement] = {}
    for each in replacements:
        first = found.setdefault(fold_spelling(each.label), each)
        if fold_spelling(first.term) != fold_spelling(each.term):
            here, there = (f"replaced by {one.term!r:.60}" if one.term else "dropped" for one in (each, first))
            raise file.error(
                each.line, f"{each.label!r:.60} is {here}, but on line {first.line} it is {there}. Keep one."
            )
    return found


def _final_term(file: InputFile, start: Replacement, replacements: dict[str, Replacement]) -> str:
    """Follow a chain of replacements. One that only changes the case ends it."""
    chain = [start]
    while (following := replacements.get(fold_spelling(chain[-1].term))) and following is not chain[-1]:
        if following in chain:
            circle = chain[chain.index(following) :]
            terms = " to ".join(f"{each.label!r:.40}" for each in [*circle[:5], following])
            raise file.error(max(circle).line, f"the replacements run in a circle, from {terms}. Delete one of them.")
        chain.append(following)
    return chain[-1].term


def write_thesaurus(file: TextIO, groups: Iterable[Sequence[str]], for_bibliometrix: bool) -> None:
    """Each group has its preferred term first."""
    writer = csv.writer(file, delimiter=";" if for_bibliometrix else "\t", lineterminator="\n")
    if for_bibliometrix:
        writer.writerows(groups)
    else:
        writer.writerows([("label", "replace by"), *((form, term) for term, *forms in groups for form in forms)])
