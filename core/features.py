"""A column of features: numbers, categories, tags or embeddings, packed into arrays."""

import math
import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .compiled import Floats, Ints, Mask
from .graph.adjacency import entries_of, pointers
from .graph.values import PLACEHOLDERS, is_missing
from .text.forms import fold_spelling

_NUMBER = re.compile(r"[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][+-]?\d+)?|[+-]?inf(inity)?", re.IGNORECASE | re.ASCII)
_NO_NUMBER = {"", "nan"}
_PLAIN_NUMBERS = {int, float}


@dataclass(frozen=True)
class Features:
    """Each cell is kept in every way that it can be read. What the column is follows from all of them."""

    numbers: Floats  # (nodes,): NaN unless the cell is one number.
    tag_rows: Ints  # (nodes + 1,)
    tags: Ints  # Hashes of a cell's texts. A number counts as one too, in case the column is categories.
    lengths: Ints  # (nodes,): the length of a list of numbers, and else 0.
    finite: Mask  # (nodes,)
    blocks: tuple[Floats, ...]  # The lists of numbers, in the chunks in which they came. They are too large to copy.
    places: Ints  # (nodes,): each node's row among the blocks.

    def __getitem__(self, rows: Ints) -> "Features":
        tag_rows, entries = entries_of(self.tag_rows, rows)
        return Features(
            self.numbers[rows],
            tag_rows,
            self.tags[entries],
            self.lengths[rows],
            self.finite[rows],
            self.blocks,
            self.places[rows],
        )

    @property
    def is_vectors(self) -> bool:
        return bool(self.lengths.any())

    @property
    def is_numbers(self) -> bool:
        """Cells such as `n/a` among numbers are missing ones, and so are a few other texts."""
        placeholders = np.isin(self.tags, [zlib.crc32(text.encode()) for text in PLACEHOLDERS - {"-1"}])
        filled = np.count_nonzero(np.diff(self.tag_rows)) - np.count_nonzero(placeholders)
        return bool(np.count_nonzero(~np.isnan(self.numbers)) > 0.9 * max(int(filled), 0))

    def vectors(self, nodes: Ints) -> Floats:
        """Return (len(nodes), dimensions) numbers, for nodes that have some."""
        starts = pointers(np.array([len(block) for block in self.blocks]))
        places = self.places[nodes]
        order = np.argsort(places)
        cuts = np.searchsorted(places[order], starts)
        vectors = np.empty((len(nodes), self.lengths.max(initial=0)), np.float32)
        for block in np.flatnonzero(np.diff(cuts)):
            rows = order[cuts[block] : cuts[block + 1]]
            vectors[rows] = self.blocks[block][places[rows] - starts[block]]
        return vectors


def pack_features(cells: Sequence[Any]) -> Features:
    numbers = np.full(len(cells), np.nan)
    lengths = np.zeros(len(cells), np.int32)
    vectors = {}
    tags: list[list[str]] = []
    for row, cell in enumerate(map(_unwrapped, cells)):
        if _is_vector(cell):
            vectors[row] = cell
            lengths[row] = len(cell)
            tags.append([])
        elif isinstance(cell, list | set | frozenset | np.ndarray) or type(cell) is tuple:
            tags.append([text for item in cell if (text := _as_text(item)) not in _NO_NUMBER])
        else:
            text = _as_text(cell)
            tags.append([] if text in _NO_NUMBER else [text])
            numbers[row] = float(text) if _NUMBER.fullmatch(text) else math.nan
    block = np.zeros((len(cells), _usual_length(lengths)), np.float32)
    with np.errstate(over="ignore"):
        for row, vector in vectors.items():
            if len(vector) == block.shape[1]:
                block[row] = vector
    hashes = np.array([zlib.crc32(text.encode(errors="replace")) for row in tags for text in row], np.int64)
    tag_rows = pointers(np.array(list(map(len, tags)), np.int64))
    finite = np.isfinite(block).all(axis=1) & ~np.isinf(numbers)
    return Features(numbers, tag_rows, hashes, lengths, finite, (block,), np.arange(len(cells)))


def concatenate_features(chunks: Sequence[Features]) -> Features:
    starts = pointers(np.array([sum(map(len, chunk.blocks)) for chunk in chunks]))
    return Features(
        np.concatenate([chunk.numbers for chunk in chunks]),
        pointers(np.concatenate([np.diff(chunk.tag_rows) for chunk in chunks])),
        np.concatenate([chunk.tags for chunk in chunks]),
        np.concatenate([chunk.lengths for chunk in chunks]),
        np.concatenate([chunk.finite for chunk in chunks]),
        tuple(block for chunk in chunks for block in chunk.blocks),
        np.concatenate([chunk.places + start for chunk, start in zip(chunks, starts, strict=False)]),
    )


def first_fault(features: Features) -> tuple[int, str] | None:
    """Return a row whose cell cannot be used, and what is wrong with it."""
    usual = _usual_length(features.lengths)
    is_vector = features.lengths > 0
    is_other = np.diff(features.tag_rows) > 0
    if is_vector.any() and is_other.any():
        if is_vector.sum() >= is_other.sum():
            return int(is_other.argmax()), f"is not a list of {usual} numbers, as the others are. Correct or remove it"
        return int(is_vector.argmax()), "is a list of numbers, which the others are not. Correct or remove it"
    for row in np.flatnonzero(is_vector & (features.lengths != usual))[:1].tolist():
        advice = "Correct it; or if these are ids and not an embedding, store them as texts"
        return row, f"has {features.lengths[row]} numbers, and most have {usual}. {advice}"
    for row in np.flatnonzero(~features.finite)[:1].tolist():
        return row, "holds a number that is not finite. Correct or remove it"
    return None


def feature_memory(cell: Any) -> float:
    """Return the bytes for one cell: its own numbers, and the node's rows of the reduced and smoothed vectors."""
    cell = _unwrapped(cell)
    return 1_500 + (4 * len(cell) if _is_vector(cell) else 0)


def _unwrapped(cell: Any) -> Any:
    """Return Neo4j's VECTOR as an array, without importing the driver, and an array of no dimensions as its item."""
    if isinstance(cell, np.ndarray) and not cell.ndim:
        return cell[()]
    return cell.to_numpy() if hasattr(cell, "raw") and hasattr(cell, "to_numpy") else cell


def _usual_length(lengths: Ints) -> int:
    return int(np.bincount(lengths[lengths > 0], minlength=1).argmax())


def _is_vector(cell: Any) -> bool:
    if isinstance(cell, np.ndarray):
        return cell.ndim == 1 and cell.dtype.kind in "fiu" and len(cell) > 0
    if not isinstance(cell, list) and type(cell) is not tuple:
        return False
    kinds = set(map(type, cell)) - {type(None)}  # A gap among numbers is reported as one that is not finite.
    return bool(kinds) and (kinds <= _PLAIN_NUMBERS or all(issubclass(kind, np.number | float) for kind in kinds))


def _as_text(cell: Any) -> str:
    if is_missing(cell):
        return ""
    return (
        cell.lower().strip()
        if isinstance(cell, str) and cell.isascii()
        else fold_spelling(str(cell)).removesuffix(".0")
    )
