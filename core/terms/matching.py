"""Finding the term that a value or a label stands for, in any of its forms."""

from collections.abc import Callable, Iterable

from ..text.forms import fold_spelling

Key = Callable[[str], str]


class Matcher:
    """Labels come in ranks. A better rank wins, and a label of two terms of one rank means neither.

    The same spelling, apart from case, wins over another form: a vocabulary may have both "Art" and "Arts".
    """

    def __init__(self, key: Key) -> None:
        self._key = key
        self._by_spelling: dict[str, str | None] = {}
        self._by_key: dict[str, str | None] = {}

    def add_rank(self, pairs: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
        """Add labels with their terms, and return those that now lead to their own term."""
        rows = [(label, term, fold_spelling(label), self._key(label)) for label, term in pairs]
        self._by_spelling = _unambiguous((spelling, term) for _, term, spelling, _ in rows) | self._by_spelling
        self._by_key = _unambiguous((key, term) for _, term, _, key in rows) | self._by_key
        return [(label, term) for label, term, spelling, _ in rows if self._by_spelling[spelling] == term]

    def add_spellings(self, pairs: Iterable[tuple[str, str]]) -> None:
        """Add a rank of labels that match only as they are spelled."""
        self._by_spelling = _unambiguous((fold_spelling(label), term) for label, term in pairs) | self._by_spelling

    def find(self, text: str) -> str | None:
        """An acronym's key has capitals, which a thesaurus may lack."""
        key = self._key(text)
        as_acronym = self._by_spelling.get(key.lower()) if key.isupper() else None
        return self._by_spelling.get(fold_spelling(text)) or self._by_key.get(key) or as_acronym


def _unambiguous(pairs: Iterable[tuple[str, str]]) -> dict[str, str | None]:
    found: dict[str, str | None] = {}
    for label, term in pairs:
        found[label] = term if found.get(label, term) == term else None
    return found
