"""The id of a candidate: a value's code, or for a new phrase its hash."""

from typing import NamedTuple

import numpy as np

from ....core.compiled import Ints, Mask, inlined
from ....core.graph.labels import BLANK
from ....core.text.hashing import Hashes, find_sorted
from ...text.mentions import NameIndex

NEW = 2**62  # An id from here up is a phrase's hash, and below it a value's code.


def phrase_ids(hashes: Hashes) -> Ints:
    """The highest bits go, because the lowest alone tell "OA" from "OC"."""
    return (hashes % np.uint64(NEW)).astype(np.int64) | NEW


@inlined
def phrase_id(run: np.uint64) -> int:
    return np.int64(run % np.uint64(NEW)) | NEW  # type: ignore[return-value]


class PhraseCodes(NamedTuple):
    """Values that no node has, such as held-out or rejected ones, which a text can only offer as new phrases."""

    ids: Ints  # Sorted,
    codes: Ints  # and the code of each.

    def recoded(self, ids: Ints) -> Ints:
        places = find_sorted(self.ids, ids)
        recoded = ids.copy()
        recoded[places >= 0] = self.codes[places[places >= 0]]
        return recoded


def phrase_codes(names: NameIndex, is_known: Mask) -> PhraseCodes:
    is_unheld = ~is_known[names.codes]
    ids, first = np.unique(phrase_ids(names.hashes[is_unheld]), return_index=True)
    return PhraseCodes(ids, names.codes[is_unheld][first])


def codes_among(ids: Ints) -> Ints:
    """Return BLANK for each new phrase."""
    return np.where(ids < NEW, ids, BLANK)
