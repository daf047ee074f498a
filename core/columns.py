"""Node columns: values, texts and the like, as one typed mapping from any source to any solver.

A source knows only which columns are wanted. It hands over their cells a chunk at a time, and each
kind of column packs its own cells into arrays, so that the raw ones can be dropped.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from .compiled import in_parallel
from .features import Features, concatenate_features, feature_memory, first_fault, pack_features
from .text.texts import Texts, concatenate_texts, pack_texts, text_memory

Packed = TypeVar("Packed")
Objects = NDArray[np.object_]


@dataclass(frozen=True)
class Kind(Generic[Packed]):
    """A kind of column. `Packed` has one row a node, and can be indexed by an array of rows."""

    option: str  # The option that names columns of this kind.
    pack: Callable[[Sequence[Any]], Packed]  # Takes one chunk of cells, with None for an absent one.
    concatenate: Callable[[Sequence[Packed]], Packed]
    chunk_size: int  # How many nodes to read at once.
    memory: Callable[[Any], float] = lambda _: 0  # The bytes that a run needs at its peak for one raw cell.
    first_fault: Callable[[Packed], tuple[int, str] | None] = lambda _: None  # A row that is wrong, and how.

    def __reduce__(self) -> tuple[Any, ...]:
        """Kinds are compared by identity, which must survive the way to a worker."""
        return _kind_of, (self.option,)


class Column(NamedTuple):
    kind: Kind[Any]
    name: str


def as_objects(cells: Sequence[Any]) -> Objects:
    return np.fromiter(cells, object, len(cells))


VALUES: Kind[Objects] = Kind("property", as_objects, np.concatenate, 25_000)
TEXT: Kind[Texts] = Kind("text", pack_texts, concatenate_texts, 2_000, text_memory)
FEATURES: Kind[Features] = Kind("features", pack_features, concatenate_features, 2_000, feature_memory, first_fault)
CAPTION: Kind[Objects] = Kind("", as_objects, np.concatenate, 25_000)  # Shown beside the id, and never evidence.
ORDER: Kind[Objects] = Kind("split-by", as_objects, np.concatenate, 25_000)  # What `evaluate` hides the last of.
AS_WRITTEN: Kind[Objects] = Kind("text", as_objects, np.concatenate, 25_000)  # Texts for a person to read.
DOCUMENT_TYPE = Column(Kind("balanced", as_objects, np.concatenate, 25_000), "document_type")  # Most graphs have none.
DOI = Column(CAPTION, "doi")
YEAR = Column(Kind("map", as_objects, np.concatenate, 25_000), "year")
DECISIONS = Column(Kind("decisions", as_objects, np.concatenate, 25_000), "decisions")  # Cells are `Decided` or None.
KINDS: tuple[Kind[Any], ...] = VALUES, TEXT, FEATURES  # Those that an option of a job names.


def _kind_of(option: str) -> Kind[Any]:
    kinds = *KINDS, CAPTION, ORDER, DOCUMENT_TYPE.kind, YEAR.kind, DECISIONS.kind
    return next(kind for kind in kinds if kind.option == option)


class NodeColumns(Mapping[Column, Any]):
    """Packed columns that all have the same nodes in the same order."""

    def __init__(self, packed: Mapping[Column, Any]) -> None:
        self._packed = dict(packed)

    @classmethod
    def pack(cls, cells: Mapping[Column, Sequence[Any]]) -> "NodeColumns":
        """Pack whole columns, a chunk at a time on all cores."""

        def pack_column(kind: Kind[Any], whole: Sequence[Any]) -> Any:
            starts = range(0, len(whole) or 1, kind.chunk_size)
            return kind.concatenate(in_parallel(lambda at: kind.pack(whole[at : at + kind.chunk_size]), starts))

        return cls({column: pack_column(column.kind, whole) for column, whole in cells.items()})

    @classmethod
    def pack_chunk(cls, cells: Mapping[Column, Sequence[Any]]) -> "NodeColumns":
        """Pack some rows, which are of use only once they have been concatenated."""
        return cls({column: column.kind.pack(chunk) for column, chunk in cells.items()})

    @classmethod
    def concatenate(cls, chunks: Sequence["NodeColumns"]) -> "NodeColumns":
        return cls({column: column.kind.concatenate([chunk[column] for chunk in chunks]) for column in chunks[0]})

    def take(self, rows: NDArray[Any]) -> "NodeColumns":
        return NodeColumns({column: packed[rows] for column, packed in self.items()})

    def of(self, kind: Kind[Packed]) -> list[Packed]:
        """Return the columns of one kind, in the order in which the user named them."""
        return [packed for column, packed in self.items() if column.kind is kind]

    def __getitem__(self, column: Column) -> Any:
        return self._packed[column]

    def __iter__(self) -> Iterator[Column]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)
