"""The hashes by which words and runs of words are compared."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..compiled import Ints, inlined, kernel
from ..graph.adjacency import pointers

BASE = 0x9E3779B97F4A7C15
Hashes = NDArray[np.uint64]


def letters_of(texts: Sequence[str]) -> tuple[Ints, NDArray[np.uint32]]:
    """Return the texts as rows of code points."""
    letters = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.uint32)
    return pointers(np.array(list(map(len, texts)), np.int64)), letters


def hash_each(texts: Sequence[str]) -> tuple[Hashes, Hashes]:
    """Return polynomial hashes (Karp and Rabin, 1987), and the shifts by which they are chained."""
    return _hash_rows(*letters_of(texts))


@kernel
def _hash_rows(indptr: Ints, letters: NDArray[np.uint32]) -> tuple[Hashes, Hashes]:
    hashes = np.zeros(len(indptr) - 1, np.uint64)
    shifts = np.ones(len(indptr) - 1, np.uint64)
    for row in range(len(hashes)):
        for place in range(indptr[row], indptr[row + 1]):
            hashes[row] = hashes[row] * np.uint64(BASE) + np.uint64(letters[place])
            shifts[row] *= np.uint64(BASE)
    return hashes, shifts


@inlined
def bucket(run: np.uint64, size: int) -> int:
    """Return a hash's place in a table whose size is a power of two."""
    return np.int64((run * np.uint64(BASE)) >> np.uint64(32)) & (size - 1)  # type: ignore[return-value]


def find_sorted(keys: NDArray[Any], wanted: NDArray[Any]) -> Ints:
    """Return where each of `wanted` stands among the sorted `keys`, or -1.

    >>> find_sorted(np.array([3, 5, 8]), np.array([8, 4, 9]))
    array([ 2, -1, -1])
    """
    if not len(keys):
        return np.full(wanted.shape, -1)
    places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[places] == wanted, places, -1)
