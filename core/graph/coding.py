"""Coding the values of a few nodes as a model has coded those of a whole graph."""

from collections.abc import Collection, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from ..compiled import Ints
from ..text.hashing import Hashes, find_sorted, hash_each
from ..text.keywords import keyword_key, uses_case
from .adjacency import entries_of, pointers
from .dataset import Dataset
from .labels import BLANK, Labels
from .values import distinct_values, identity_of, labels_of_pairs, split_values

Met = dict[str, int | str]
MOST_MET = 2**18  # The first to be met are mostly the commonest.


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


def index_values(dataset: Dataset, size: int, is_exact: bool) -> ValueIndex:
    """Index the first `size` values. Those after them are a run's new phrases."""
    values, names = list(dataset.values[:size]), dataset.names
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

    def __init__(
        self, index: ValueIndex, separator: str | None = None, missing: Collection[str] = (), met: Met | None = None
    ) -> None:
        """Coders for many blocks share what they have `met`, which saves most look-ups."""
        self.index = index
        self.separator = separator
        self.missing = missing
        self.values: list[Any] = []
        self._met = {} if met is None else met
        self._model_codes: list[int] = []
        self._code_of: dict[int | str, int] = {}

    def model_codes(self) -> Ints:
        """Return the model's code for each value so far, or BLANK."""
        return np.array(self._model_codes, np.int32)

    def codes(self, values: Sequence[Any]) -> Ints:
        keys = self._keys_of(values)
        first_met = dict(zip(reversed(keys), reversed(values), strict=True))
        new = [key for key in dict.fromkeys(keys) if key not in self._code_of]
        self._code_of.update(zip(new, count(len(self.values))))
        self.values += [first_met[key] if isinstance(key, str) else self.index.values[key] for key in new]
        self._model_codes += [BLANK if isinstance(key, str) else key for key in new]
        return np.fromiter(map(self._code_of.__getitem__, keys), np.int32, len(keys))

    def _keys_of(self, values: Sequence[Any]) -> list[int | str]:
        """Return the model's code for each value, or else what its forms have in common."""
        are_texts = set(map(type, values)) <= {str}
        keys: list[Any] = list(map(self._met.get, values)) if are_texts else [None] * len(values)
        places = [place for place, key in enumerate(keys) if key is None]
        found = self.index.find([self.index.spelling_of(values[place]) for place in places])
        for place, code in zip(places, found.tolist(), strict=True):
            keys[place] = self.index.key_of(values[place]) if code == BLANK else code
        unseen = np.array(places, np.int64)[found == BLANK].tolist()
        for place, code in zip(unseen, self.index.find([keys[place] for place in unseen]).tolist(), strict=True):
            if code != BLANK:
                keys[place] = code
        if are_texts and len(self._met) < MOST_MET:
            self._met.update({values[place]: keys[place] for place in places})
        return keys

    def from_model(self, model_code: int) -> int:
        code = self._code_of.setdefault(model_code, len(self.values))
        if code == len(self.values):
            self.values.append(self.index.values[model_code])
            self._model_codes.append(model_code)
        return code

    def known(self, cells: Sequence[Any]) -> Labels:
        """Code the cells of a property, as `split_values` reads them."""
        rows, items = _items_of(cells)
        distinct, places = distinct_values(items)
        if not (self.separator or self.missing) and set(map(type, distinct)) <= {str} and all(map(str.strip, distinct)):
            return labels_of_pairs(rows, self.codes(distinct)[places], len(cells), len(self.values))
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


def _items_of(cells: Sequence[Any]) -> tuple[Ints, list[Any]]:
    """Return the items of all cells, and the row of each."""
    lists = [() if cell is None else cell if type(cell) is list else (cell,) for cell in cells]
    sizes = np.fromiter(map(len, lists), np.int64, len(lists))
    return np.repeat(np.arange(len(lists)), sizes), list(chain.from_iterable(lists))
