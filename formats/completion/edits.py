"""What changes in one record, and how that reads in a list of keywords or a note."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..bibliographic.additions import NOTE, note_about, places_of
from ..bibliographic.keywords import clean_keywords

_NEVER_IN_A_KEYWORD = re.compile("[;|\uff1b\uff0c\u3001\\\\\0-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_PLAINER = str.maketrans('{}"', "()'")
_FORMULA_START = "=+-@ "


class Edit(NamedTuple):
    removed: tuple[str, ...] = ()  # What an earlier run added.
    added: tuple[str, ...] = ()
    has_own: bool = False  # Whether the record has other keywords.

    def __bool__(self) -> bool:
        return bool(self.removed or self.added)

    @property
    def note(self) -> str:
        return note_about(self.added, self.has_own)

    def relisted(
        self, text: str, separator: str, encode: Callable[[str], str] = str, decode: Callable[[str], str] = str
    ) -> str:
        """Return a field that holds a whole list. A placeholder, such as "N/A", gives way.

        >>> Edit(removed=("bats",), added=("moss",), has_own=True).relisted("owls;ants; bats", "; ")
        'owls;ants; moss'
        """
        mark = separator.strip(" ")
        items = text.split(mark) if self.has_own else []
        earlier = places_of(self.removed, items, decode)
        kept = mark.join(item for place, item in enumerate(items) if place not in earlier)
        return separator.join(filter(None, [kept.rstrip().removesuffix(mark), *map(encode, self.added)]))

    def renoted(self, notes: str, separator: str = " ") -> str:
        """Return a field for notes, with ours at its end."""
        return separator.join(filter(None, [NOTE.sub("", notes).rstrip(), self.note]))


def as_text(keyword: str, keeps_commas: bool) -> str:
    """Return a keyword without anything that a reader could take for a separator, a brace, a tag or a formula.

    >>> as_text("=SUM(A1); {x} <b>y</b>, z", keeps_commas=False)
    'SUM(A1) (x) y z'
    """
    before = None
    while keyword != before:  # Removing one thing may uncover another, as in "&amp;lt;".
        before = keyword
        keyword = _NEVER_IN_A_KEYWORD.sub(" ", " ".join(clean_keywords([keyword]))).translate(_PLAINER)
        keyword = (keyword if keeps_commas else keyword.replace(",", " ")).lstrip(_FORMULA_START).strip(",")
        if not re.fullmatch(r"[^()]*(?:\([^()]*\)[^()]*)*", keyword):  # A stray bracket would hide a comma.
            keyword = re.sub("[()]", " ", keyword)
    return keyword


def usual_separator(lists: Iterable[str], otherwise: str) -> str:
    """Return what parts the keywords in most of these fields."""
    found = [next((mark for mark in ("; ", "|", ", ") if mark.strip() in text), None) for text in lists]
    return max((otherwise, "; ", "|", ", "), key=found.count)
