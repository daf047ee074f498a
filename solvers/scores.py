"""Score tables that keep only the best few values of each row, so their cost ignores how many values exist."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..core.compiled import Floats, Ints, inlined, kernel, over_rows, prefetch
from ..core.graph.adjacency import Graph, entries_of, pointers, weight_of
from ..core.graph.labels import BLANK

# A code lies beside its score, so that one cache line holds a whole row.
ENTRY = np.dtype([("code", np.int32), ("score", np.float32)])
Table = NDArray[Any]  # (rows, width) of ENTRY, best first, padded with BLANK.
NEGLIGIBLE = 1e-30  # Smaller scores would soon be denormal numbers, which are slow.
NO_WEIGHTS = np.zeros(0)
NO_TABLE = np.zeros((0, 1), ENTRY)


class Rows(NamedTuple):
    """A sparse matrix in the one set of types that the kernels are compiled for."""

    indptr: Ints
    indices: Ints
    weights: Floats

    def take(self, rows: Ints) -> "Rows":
        indptr, entries = entries_of(self.indptr, rows)
        return _frozen(indptr, self.indices[entries], self.weights[entries] if len(self.weights) else NO_WEIGHTS)

    def reweighted(self, weights: Floats) -> "Rows":
        return _frozen(self.indptr, self.indices, weights)


def _frozen(indptr: Ints, indices: Ints, weights: Floats) -> Rows:
    rows = Rows(
        np.ascontiguousarray(indptr, np.int64).view(),
        np.ascontiguousarray(indices, np.int32).view(),
        np.ascontiguousarray(weights, np.float64).view(),
    )
    for array in rows:
        array.flags.writeable = False
    return rows


def rows_of(matrix: "Graph | sparse.csr_array[Any]") -> Rows:
    return _frozen(matrix.indptr, matrix.indices, matrix.weights if isinstance(matrix, Graph) else matrix.data)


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
    return spread(rows_of(matrix), table_of(np.arange(matrix.shape[1])[:, None]), width)


def matrix_of(table: Table, columns: int) -> "sparse.csr_array[np.float32]":
    used = table["code"] != BLANK
    arrays = table["score"][used], table["code"][used], pointers(used.sum(axis=1))
    return sparse.csr_array(arrays, shape=(len(table), columns))


def spread(rows: Rows, table: Table, width: int) -> Table:
    """Return the product of a sparse matrix and a table, cut to `width`. O(entries × the table's width)."""
    product = np.empty((len(rows.indptr) - 1, width), ENTRY)
    _multiply(rows, table, np.zeros(0, np.float32), NO_TABLE, _columns(table), product)
    return product


def diffuse(rows: Rows, seeds: Table, carry: Floats, steps: int, width: int, start: Table | None = None) -> Table:
    """Repeat `scores = seeds + carry × (rows @ scores)`, starting from `start` or else the seeds."""
    start = seeds if start is None else start
    scores = start
    spare = NO_TABLE
    columns = _columns(seeds)
    carry = carry.astype(np.float32, copy=False)
    for _ in range(steps):
        product = np.empty((len(seeds), width), ENTRY) if spare is NO_TABLE or spare is start else spare
        _multiply(rows, scores, carry, seeds, columns, product)
        scores, spare = product, scores
    return scores


def _columns(table: Table) -> int:
    return int(table["code"].max(initial=0)) + 1


def _multiply(rows: Rows, table: Table, carry: Floats, seeds: Table, columns: int, product: Table) -> None:
    def run(start: int, stop: int) -> None:
        _multiply_rows(rows, table, carry, seeds, columns, product, start, stop)

    over_rows(rows.indptr, run, table.shape[1])


@kernel
def _multiply_rows(
    rows: Rows, table: Table, carry: Floats, seeds: Table, columns: int, product: Table, start: int, stop: int
) -> None:
    indptr, indices, weights = rows
    sums = np.zeros(columns, np.float32)
    touched = np.empty(columns + 1, np.int32)
    for row in range(start, stop):
        count = 0
        scale = carry[row] if len(carry) else 1.0
        for entry in range(indptr[row], indptr[row + 1] if scale > 0 else 0):
            prefetch(table, indices[min(entry + 12, len(indices) - 1)])
            count = _add(table, indices[entry], scale * weight_of(weights, entry), sums, touched, count)
        if len(seeds):
            count = _add(seeds, row, 1.0, sums, touched, count)
        _keep_best(sums, touched, count, product, row)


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


@inlined
def _keep_best(sums: Floats, touched: Ints, count: int, table: Table, row: int) -> None:
    """Move the best sums into a row of the table, by insertion, and reset all of them."""
    width = table.shape[1]
    for slot in range(width):
        table[row, slot]["code"] = BLANK
        table[row, slot]["score"] = 0
    filled = 0
    for index in range(count):
        code = touched[index]
        score = sums[code]
        sums[code] = 0
        if score > table[row, width - 1]["score"] and score > NEGLIGIBLE:
            slot = min(filled, width - 1)
            while slot and table[row, slot - 1]["score"] < score:
                table[row, slot] = table[row, slot - 1]
                slot -= 1
            table[row, slot]["code"] = code
            table[row, slot]["score"] = score
            filled += 1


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
    """Return a sparse matrix's entry at each of `codes`, which is (rows, candidates)."""
    entries = np.zeros(codes.shape, np.float32)
    by_code = np.zeros(columns + 1, np.float32)  # BLANK indexes the last place, which stays zero.
    for row in range(len(codes)):
        for entry in range(rows.indptr[row], rows.indptr[row + 1]):
            by_code[rows.indices[entry]] = rows.weights[entry]
        for slot in range(codes.shape[1]):
            entries[row, slot] = by_code[codes[row, slot]]
        for entry in range(rows.indptr[row], rows.indptr[row + 1]):
            by_code[rows.indices[entry]] = 0
    return entries


def pool(tables: list[Table], width: int) -> Table:
    """Merge tables row by row, giving each table an equal say."""
    count = len(tables[0])
    stacked = np.full((count, len(tables), max(table.shape[1] for table in tables)), np.array((BLANK, 0), ENTRY))
    best = np.empty((count, len(tables)))
    for position, table in enumerate(tables):
        stacked[:, position, : table.shape[1]] = table
        best[:, position] = table["score"].max(axis=1)
    rows = _frozen(np.arange(count + 1) * len(tables), np.arange(best.size), 1 / np.maximum(best.ravel(), NEGLIGIBLE))
    return spread(rows, stacked.reshape(best.size, stacked.shape[2]), width)
