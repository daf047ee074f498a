"""Matching the ids that links name with those of the nodes."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from ...core.compiled import Ints
from .lists import is_bracketed

_DOI = re.compile(r"(?:https?://(?:dx\.)?doi\.org/|doi: ?)?(10\.\d{4,9}/.+)", re.IGNORECASE)
_DECORATED = re.compile(
    r"(\d+)\.0+"  # pandas turns a column with gaps into floats.
    r"|https?://(?:www\.|api\.)?(?:openalex\.org(?:/works|/authors)?|pubmed\.ncbi\.nlm\.nih\.gov|orcid\.org|ror\.org"
    r"|arxiv\.org/abs|wikidata\.org/(?:wiki|entity)|lens\.org)/(.+?)/?"
)
# Old DOIs hold semicolons, always followed by a check part such as "2-X".
_BETWEEN_CITATIONS = re.compile(r"[|\n]|;(?!2-[\w#](?![\w-]))")
_YEAR = re.compile(r"\(?(1[5-9]|20)\d\d[a-z]?\)?\.?")
AMBIGUOUS = -2


def id_key(cell: str) -> str:
    """Return what ids are matched by: their text, except that a DOI has no case and no prefix.

    >>> id_key("https://doi.org/10.1109/TVCG.1"), id_key("007")
    ('10.1109/tvcg.1', '007')
    """
    match = _DOI.fullmatch(cell)
    return match[1].lower() if match else unicodedata.normalize("NFC", cell)


def _bare(key: str) -> str:
    match = _DECORATED.fullmatch(key)
    return match[1] or match[2] if match else key


def _shape(key: str) -> str:
    return "doi" if _DOI.fullmatch(key) else re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "9", _bare(key)))


class NodeIds:
    """The nodes met so far. `1.0` and `1` are two nodes if both are listed, but a link may name one as the other."""

    def __init__(self) -> None:
        self.ids: list[str] = []
        self._by_key: dict[str, int] = {}
        self._by_bare_key: dict[str, int] = {}

    def add(self, cells: Sequence[str]) -> Ints:
        """Return the node of each row of a node table."""
        return np.array(
            [self._by_key[key] if (key := id_key(cell)) in self._by_key else self._new(cell, key) for cell in cells],
            np.int32,
        )

    def find(self, cells: Sequence[str], add: bool) -> Ints:
        """Return the node that each end of a link names. An unknown one is added if `add`, and otherwise gets -1."""
        with suppress(KeyError):  # Mostly each end is written just as its node's key.
            return np.fromiter(map(self._by_key.__getitem__, cells), np.int32, len(cells))
        numbers = dict.fromkeys(cells, -1)
        for cell in numbers:
            key = id_key(cell)
            number = self._number(key)
            numbers[cell] = self._new(cell, key) if add and number < 0 else max(number, -1)
        return np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells))

    def split_citations(self, cells: Sequence[str | list[object]]) -> list[list[str]]:
        """Return the ids in each cell. A written reference stays whole, lest its year be taken for an id."""
        shapes = set(map(_shape, self._by_key))
        texts = ("\n".join(map(str, cell)) if isinstance(cell, list) else cell for cell in cells)
        return [list(self._cited(text[1:-1] if is_bracketed(text) else text, shapes)) for text in texts]

    def _number(self, key: str) -> int:
        return self._by_key[key] if key in self._by_key else self._by_bare_key.get(_bare(key), -1)

    def _new(self, cell: str, key: str) -> int:
        number = self._by_key[key] = len(self.ids)
        bare = _bare(key)
        self._by_bare_key[bare] = AMBIGUOUS if bare in self._by_bare_key else number
        self.ids.append(cell)
        return number

    def _cited(self, text: str, shapes: set[str]) -> Iterator[str]:
        for part in [text] if self._number(id_key(text)) >= 0 else _BETWEEN_CITATIONS.split(text):
            if part := part.strip(" '\""):
                yield from [part] if self._number(id_key(part)) >= 0 else self._listed(part, shapes)

    def _listed(self, text: str, shapes: set[str]) -> list[str]:
        """Split at commas, or else at spaces, if that gives ids."""
        for mark in ",", r"[\s,]":
            pieces = [piece.strip(" '\"") for piece in re.split(mark, text) if piece.strip(" '\"")]
            odd = [piece for piece in pieces if _shape(id_key(piece)) not in shapes]
            if not odd or (
                2 * len(odd) <= len(pieces) and not any(map(_YEAR.fullmatch, pieces)) and " " not in "".join(odd)
            ):
                return pieces
        return [piece.rstrip(".") for piece in pieces if _DOI.fullmatch(piece)][:1] or [text]
