"""Coding the values of a few nodes as a model has coded those of a whole graph."""

from collections.abc import Collection, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..compiled import Ints
from ..text.hashing import Hashes, find_sorted, hash_each
from ..text.keywords import keyword_key, uses_case
from .adjacency import entries_of, pointers
from .dataset import Dataset
from .labels import BLANK, Labels
from .values import distinct_values, identity_of, labels_of_pairs, split_values


class ValueIndex(NamedTuple):
    """A model's values, found by any spelling that it has met, and for keywords by any other form."""

    values: list[Any]
    hashes: Hashes  # Sorted: of spellings, and of what the forms of a keyword have in common.
    codes: Ints
    is_list: bool
    is_mostly_strings: bool
    is_exact: bool
    is_cased: bool

    def spelling_of(self, value: Any) -> str:
        kind, identity = identity_of(value, self.is_exact)
        return f"{kind} {int(identity) if isinstance(identity, float) and identity.is_integer() else identity}"

    def key_of(self, value: Any) -> str:
        if self.is_list and not self.is_exact and isinstance(value, str):
            return f"keyword {keyword_key(value, self.is_cased)}"
        return self.spelling_of(value)

    def find(self, keys: Sequence[str]) -> Ints:
        places = find_sorted(self.hashes, hash_each(keys)[0])
        return np.where(places < 0, BLANK, self.codes[places])


def index_values(dataset: Dataset, count: int, is_exact: bool) -> ValueIndex:
    """Index the first `count` values. Those after them are a run's new phrases."""
    values, names = list(dataset.values[:count]), dataset.names
    is_cased = uses_case([value for value in values if isinstance(value, str)])
    empty = np.zeros(0, np.uint64), np.zeros(0, np.int32)
    index = ValueIndex(values, *empty, dataset.is_list, dataset.is_mostly_strings, is_exact, is_cased)
    pairs = list(zip(values, range(len(values)), strict=True))
    if names:
        pairs += [
            (text, code) for text, code in zip(names.texts, names.codes.tolist(), strict=True) if text != values[code]
        ]
    keys = [key(value) for key in (index.spelling_of, index.key_of) for value, _ in pairs]
    hashes, first = np.unique(hash_each(keys)[0], return_index=True)
    return index._replace(hashes=hashes, codes=np.tile(np.array([code for _, code in pairs], np.int32), 2)[first])


class ValueCoder:
    """Numbers the values that it meets, so that work on a few nodes does not grow with the model's values.

    A value that the model knows is spelt as it is there, and any other as it was first met.
    """

    def __init__(self, index: ValueIndex, separator: str | None = None, missing: Collection[str] = ()) -> None:
        self.index = index
        self.separator = separator
        self.missing = missing
        self.values: list[Any] = []
        self._model_codes: list[int] = []
        self._code_of: dict[int | str, int] = {}

    def model_codes(self) -> Ints:
        """Return the model's code for each value so far, or BLANK."""
        return np.array(self._model_codes, np.int32)

    def codes(self, values: Sequence[Any]) -> Ints:
        found = self.index.find(list(map(self.index.spelling_of, values)))
        unseen = np.flatnonzero(found == BLANK).tolist()
        keys = {place: self.index.key_of(values[place]) for place in unseen}
        found[unseen] = self.index.find(list(keys.values()))
        codes = [
            self._number(keys[place], values[place], BLANK) if code == BLANK else self.from_model(code)
            for place, code in enumerate(found.tolist())
        ]
        return np.array(codes, np.int32)

    def from_model(self, model_code: int) -> int:
        return self._number(model_code, self.index.values[model_code], model_code)

    def known(self, cells: Sequence[Any]) -> Labels:
        """Code the cells of a property, as `split_values` reads them."""
        rows, items = _items_of(cells)
        distinct, places = distinct_values(items)
        parts = [split_values(item, self.separator, self.missing) for item in distinct]
        sizes = np.fromiter(map(len, parts), np.int64, len(parts))
        codes = self.codes(list(chain.from_iterable(parts)))[entries_of(pointers(sizes), places)[1]]
        return labels_of_pairs(np.repeat(rows, sizes[places]), codes, len(cells), len(self.values))

    def ranked(self, cells: Sequence[Any]) -> Ints:
        """Code stored predictions, as (nodes, places) padded with BLANK."""
        rows, items = _items_of(cells)
        distinct, places = distinct_values(items)
        slots = np.arange(len(rows)) - np.searchsorted(rows, rows)
        ranked = np.full((len(cells), slots.max(initial=0) + 1), BLANK, np.int32)
        ranked[rows, slots] = self.codes(distinct)[places]
        return ranked

    def _number(self, key: int | str, value: Any, model_code: int) -> int:
        code = self._code_of.setdefault(key, len(self.values))
        if code == len(self.values):
            self.values.append(value)
            self._model_codes.append(model_code)
        return code


def _items_of(cells: Sequence[Any]) -> tuple[Ints, list[Any]]:
    """Return the items of all cells, and the row of each."""
    lists = [() if cell is None else cell if type(cell) is list else (cell,) for cell in cells]
    sizes = np.fromiter(map(len, lists), np.int64, len(lists))
    return np.repeat(np.arange(len(lists)), sizes), list(chain.from_iterable(lists))
