"""Score tables that keep only the best few values of each row, so their cost ignores how many values exist."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..compiled import Floats, Ints, inlined, kernel, over_rows, prefetch
from .adjacency import Graph, pointers, weight_of
from .labels import BLANK, Labels

# A code lies beside its score, so that one cache line holds a whole row.
ENTRY = np.dtype([("code", np.int32), ("score", np.float32)])
Table = NDArray[Any]  # (rows, width) of ENTRY, best first, padded with BLANK.
NEGLIGIBLE = 1e-30  # Smaller scores would soon be denormal numbers, which are slow.
NARROW = 4
_LAST = 2**31 - 1
NO_WEIGHTS = np.zeros(0)
NO_CARRY = np.zeros(0, np.float32)
NO_TABLE = np.zeros((0, 1), ENTRY)


class Rows(NamedTuple):
    """A sparse matrix in the one set of types that the kernels are compiled for."""

    indptr: Ints
    indices: Ints
    weights: Floats

    def reweighted(self, weights: Floats) -> "Rows":
        return frozen_rows(self.indptr, self.indices, weights)


def frozen_rows(indptr: Ints, indices: Ints, weights: Floats) -> Rows:
    rows = Rows(
        np.ascontiguousarray(indptr, np.int64).view(),
        np.ascontiguousarray(indices, np.int32).view(),
        np.ascontiguousarray(weights, np.float64).view(),
    )
    for array in rows:
        array.flags.writeable = False
    return rows


def rows_of(matrix: "Graph | Labels | sparse.csr_array[Any]") -> Rows:
    if isinstance(matrix, Labels):
        return frozen_rows(matrix.indptr, matrix.codes, NO_WEIGHTS)
    return frozen_rows(matrix.indptr, matrix.indices, matrix.weights if isinstance(matrix, Graph) else matrix.data)


def reciprocal(numbers: Floats | Ints) -> Floats:
    """Return 1 / numbers, with 0 for those that are zero or negligible."""
    return np.divide(1, numbers, out=np.zeros(numbers.shape, np.float32), where=numbers > NEGLIGIBLE)


def table_of(codes: Ints, scores: Floats | float = 1.0) -> Table:
    table = np.empty(codes.shape, ENTRY)
    table["code"] = codes
    table["score"] = np.where(codes == BLANK, 0, scores)
    return table


def best_of(matrix: "sparse.csr_array[Any]", width: int, pad: bool = False) -> Table:
    """Return the largest entries of each row. Unless padded, the table is no wider than the longest row."""
    width = width if pad else min(width, int(np.diff(matrix.indptr).max(initial=1)))
    if matrix.nnz >= matrix.shape[1]:
        return spread(rows_of(matrix), table_of(np.arange(matrix.shape[1])[:, None]), width)
    # A few rows should not pay for every column.
    used, places = np.unique(np.append(matrix.indices, 0), return_inverse=True)
    best = spread(frozen_rows(matrix.indptr, places[:-1], matrix.data), table_of(np.arange(len(used))[:, None]), width)
    best["code"] = np.append(used, BLANK)[best["code"]]
    return best


def matrix_of(table: Table, columns: int) -> "sparse.csr_array[np.float32]":
    used = table["code"] != BLANK
    arrays = table["score"][used], table["code"][used], pointers(used.sum(axis=1))
    return sparse.csr_array(arrays, shape=(len(table), columns))


def spread(rows: Rows, table: Table, width: int, columns: int | None = None) -> Table:
    """Return the product of a sparse matrix and a table, cut to `width`. O(entries × the table's width).

    `columns` is above every code of the table. Giving it saves a pass over a table that is much larger than `rows`.
    """
    return step(rows, table, NO_CARRY, NO_TABLE, width, columns or columns_in(table))


def step(rows: Rows, table: Table, carry: Floats, seeds: Table, width: int, columns: int) -> Table:
    """Return `seeds + carry × (rows @ table)`."""
    product = np.empty((len(rows.indptr) - 1, width), ENTRY)
    carry = carry.astype(np.float32, copy=False)
    over_rows(
        rows.indptr, lambda *ends: _multiply_rows(rows, table, carry, seeds, columns, product, *ends), table.shape[1]
    )
    return product


def columns_in(table: Table) -> int:
    return int(table["code"].max(initial=0)) + 1


@kernel
def _multiply_rows(
    rows: Rows, table: Table, carry: Floats, seeds: Table, columns: int, product: Table, start: int, stop: int
) -> None:
    indptr, indices, weights = rows
    sums = np.zeros(columns, np.float32)
    touched = np.empty(columns + 1, np.int32)
    scores = np.empty(columns + 1, np.float32)
    bits = scores.view(np.int32)  # Positive numbers sort as their bits do.
    keys = np.empty(2 * columns + NARROW + 1, np.int64)
    for row in range(start, stop):
        count = 0
        scale = carry[row] if len(carry) else 1.0
        for entry in range(indptr[row], indptr[row + 1] if scale > 0 else 0):
            prefetch(table, indices[min(entry + 12, len(indices) - 1)])
            count = _add(table, indices[entry], scale * weight_of(weights, entry), sums, touched, count)
        if len(seeds):
            count = _add(seeds, row, 1.0, sums, touched, count)
        for index in range(count):
            scores[index] = sums[touched[index]]
            sums[touched[index]] = 0
        width = product.shape[1]
        found = _order_few(bits, count, keys) if width <= NARROW else _order_many(bits, count, width, keys)
        for slot in range(width):
            index = _LAST - (keys[slot] & _LAST) if slot < found else 0
            is_kept = slot < found and scores[index] > NEGLIGIBLE
            product[row, slot]["code"] = touched[index] if is_kept else BLANK
            product[row, slot]["score"] = scores[index] if is_kept else 0


@inlined
def _add(table: Table, row: int, factor: float, sums: Floats, touched: Ints, count: int) -> int:
    for slot in range(table.shape[1]):
        code = table[row, slot]["code"]
        if code == BLANK:
            break
        term = np.float32(factor) * table[row, slot]["score"]
        touched[count] = code
        count += (sums[code] == 0) & (term > 0)
        sums[code] += term
    return count


# Which score is larger cannot be foreseen, so the next functions put the best first without branching on that.


@inlined
def _key(bits: Ints, index: int) -> int:
    """Return a number that sorts by score, and among equal scores puts the earlier first."""
    return (np.int64(bits[index]) << 32) | (_LAST - index)  # type: ignore[return-value]


@inlined
def _order_few(bits: Ints, count: int, keys: Ints) -> int:
    """Put the NARROW largest keys first, and return how many there are."""
    first = second = third = fourth = 0
    for index in range(count):
        key = _key(bits, index)
        fourth = max(fourth, min(third, key))
        third = max(third, min(second, key))
        second = max(second, min(first, key))
        first = max(first, key)
    keys[0], keys[1], keys[2], keys[3] = first, second, third, fourth
    return min(count, NARROW)


@inlined
def _order_many(bits: Ints, count: int, width: int, keys: Ints) -> int:
    """The same for `width` keys: bisect for a score that hardly more reach, and rank those by counting."""
    low, high = 0, _LAST
    reaching = count
    while reaching > width + NARROW and high - low > 1:
        middle = np.int32((low + high) // 2)
        above = np.int32(0)
        for index in range(count):
            above = np.int32(above + (bits[index] >= middle))
        if above >= width:
            low, reaching = int(middle), int(above)
        else:
            high = int(middle)
    end = start = count  # The chosen keys wait behind the places of the ordered ones.
    ties = 0
    for index in range(count):
        keys[end] = _key(bits, index)
        ties += bits[index] == low
        end += (bits[index] > low) | ((bits[index] == low) & (ties <= width))
    chosen = keys[start:end]
    for key in chosen:
        rank = 0
        for index in range(len(chosen)):
            rank += chosen[index] > key
        keys[rank] = key
    return min(len(chosen), width)


@kernel
def look_up(table: Table, codes: Ints, columns: int) -> tuple[Floats, Floats]:
    """Return the score of each of `codes`, which is (rows, candidates), and the (rows, 1) totals of the table."""
    scores = np.zeros(codes.shape, np.float32)
    totals = np.zeros((len(codes), 1), np.float32)
    by_code = np.zeros(columns + 1, np.float32)  # BLANK indexes the last place, which stays zero.
    for row in range(len(codes)):
        for slot in range(table.shape[1]):
            by_code[table[row, slot]["code"]] = table[row, slot]["score"]
            totals[row, 0] += table[row, slot]["score"]
        for slot in range(codes.shape[1]):
            scores[row, slot] = by_code[codes[row, slot]]
        for slot in range(table.shape[1]):
            by_code[table[row, slot]["code"]] = 0
    return scores, totals


@kernel
def entries_at(rows: Rows, codes: Ints, columns: int) -> Floats:
    """Return a sparse matrix's entry at each of `codes`, which is (rows, candidates). Repeated entries add up."""
    entries = np.zeros(codes.shape, np.float32)
    by_code = np.zeros(columns + 1, np.float32)  # BLANK indexes the last place, which stays zero.
    for row in range(len(codes)):
        for entry in range(rows.indptr[row], rows.indptr[row + 1]):
            by_code[rows.indices[entry]] += weight_of(rows.weights, entry)
        for slot in range(codes.shape[1]):
            entries[row, slot] = by_code[codes[row, slot]]
        for entry in range(rows.indptr[row], rows.indptr[row + 1]):
            by_code[rows.indices[entry]] = 0
    return entries


def pool(tables: list[Table], width: int) -> Table:
    """Merge tables row by row, giving each table an equal say."""
    count = len(tables[0])
    stacked = np.empty((count, len(tables), max(table.shape[1] for table in tables)), ENTRY)
    best = np.zeros((count, len(tables)))
    for position, table in enumerate(tables):
        _stack(np.ascontiguousarray(table), position, stacked, best)
    rows = frozen_rows(
        np.arange(count + 1) * len(tables), np.arange(best.size), 1 / np.maximum(best.ravel(), NEGLIGIBLE)
    )
    return spread(rows, stacked.reshape(best.size, stacked.shape[2]), width)


@kernel
def _stack(table: Table, position: int, stacked: Table, best: Floats) -> None:
    """Copy a table to its place in (rows, tables, width) `stacked`, and note the best score of each row."""
    for row in range(len(table)):
        for slot in range(stacked.shape[2]):
            is_there = slot < table.shape[1]
            stacked[row, position, slot]["code"] = table[row, slot]["code"] if is_there else BLANK
            stacked[row, position, slot]["score"] = table[row, slot]["score"] if is_there else 0
            best[row, position] = max(best[row, position], stacked[row, position, slot]["score"])
