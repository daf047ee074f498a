"""Data frames of links and of nodes, from pandas, Polars or any library that narwhals knows."""

from collections.abc import Hashable, Sequence, Set
from typing import Any

import narwhals.stable.v1 as nw
import numpy as np
from narwhals.exceptions import DuplicateError

from ...core.columns import TEXT, Column, NodeColumns
from ...core.errors import InputError, suggestion
from ...core.flags import flag
from ...core.graph.raw import RawGraph, check_weights
from ...core.graph.values import is_missing
from ..source import FileSource
from ..tables.headings import Role, parse_heading, position_of
from ..tables.links import link_roles
from ..tables.lists import with_lists
from ..tables.nodes import IDS


class Frame:
    def __init__(self, native: Any, what: str) -> None:
        if not is_frame(native):
            raise InputError(f"Expected a data frame of {what}, but got a {type(native).__name__}.")
        frame = nw.from_native(native)
        if nw.get_level(frame) == "interchange":  # As DuckDB's are, which give their cells only through Arrow.
            try:
                frame = nw.from_native(frame.to_arrow(), eager_only=True)
            except ImportError:
                raise InputError(
                    f"The frame of {what} needs PyArrow to be read. Install it: pip install pyarrow"
                ) from None
        self.frame = frame.collect() if isinstance(frame, nw.LazyFrame) else frame
        self.what = what

    def find(self, role: Role) -> list[Any] | None:
        names: list[Any] = self.frame.columns
        place = names.index(role.chosen) if role.chosen in names else _position(names, role)
        return None if place is None else self._cells(names[place])

    def require(self, role: Role) -> list[Any]:
        if (cells := self.find(role)) is None:
            name = str(role.usual[1] if role.chosen is None else role.chosen)
            choices = suggestion(name, map(str, self.frame.columns))
            raise InputError(
                f"The frame of {self.what} has no column {name!r}. {choices} {flag(role.option)} names the column."
            )
        return cells

    def ids(self, role: Role) -> list[Any]:
        return self._checked_ids(self.require(role), role)

    def node_ids(self, name: str | None, linked: Set[Any]) -> list[Any]:
        """`linked` are the ids that the links name."""
        role = Role("id", name, IDS)
        index = nw.maybe_get_index(self.frame)
        if index is not None and self._goes_by_index(index, role, linked):
            return self._checked_ids(index.tolist(), role)
        return self.ids(role)

    def columns(self, wanted: Sequence[Column], blanks: int = 0) -> NodeColumns:
        return NodeColumns.pack({column: self._column(column) + [None] * blanks for column in wanted})

    def _cells(self, name: Any) -> list[Any]:
        return self.frame.get_column(name).to_list()

    def _column(self, column: Column) -> list[Any]:
        """A frame that was read from CSV holds its lists as text."""
        cells = self.require(Role(column.kind.option, column.name, ()))
        if column.kind is TEXT or not all(isinstance(cell, str) or is_missing(cell) for cell in cells):
            return cells
        return with_lists([None if is_missing(cell) else cell for cell in cells], bare_words=True)

    def _goes_by_index(self, index: Any, role: Role, linked: Set[Any]) -> bool:
        names = self.frame.columns
        if index.name is not None and _position([*names, index.name], role) == len(names):
            return True
        if role.chosen is not None:
            return False
        are_row_numbers = index.name is None and index.dtype.kind in "iu"
        if (cells := self.find(role)) is not None:  # A column such as `name` need not be what the links name.
            return not are_row_numbers and linked.isdisjoint(_distinct(cells)) and not linked.isdisjoint(index.tolist())
        if are_row_numbers:
            self._refuse_likelier_ids(index.tolist(), linked)
        return True

    def _refuse_likelier_ids(self, rows: list[int], linked: Set[Any]) -> None:
        matched = max(len(linked & set(rows)), 1)
        for name in self.frame.columns:
            cells = self._cells(name)
            ids = _distinct(cells)
            if len(ids) == len(cells) and len(linked & ids) >= matched and cells != rows:
                raise InputError(
                    f"The links may name the nodes by {name!r} or by the index of their frame. "
                    f"Give id={name!r}, or name the index with rename_axis('id')."
                )

    def _checked_ids(self, cells: list[Any], role: Role) -> list[Any]:
        what = role.option
        for row, cell in enumerate(cells):
            if is_missing(cell):
                raise InputError(f"Row {row} of the frame of {self.what} has no {what}. Fill it in, or drop the row.")
        if not all(issubclass(kind, Hashable) for kind in set(map(type, cells))):
            raise InputError(f"In the frame of {self.what}, the {what} holds lists. Give each a row, with explode().")
        return cells


def _position(names: Sequence[Any], role: Role) -> int | None:
    """pandas allows any name, and numbers the columns of a file without a header."""
    as_text = role if role.chosen is None else role._replace(chosen=str(role.chosen))
    return position_of([parse_heading(str(name)) for name in names], as_text)


def _distinct(cells: list[Any]) -> set[Any]:
    return {cell for cell in cells if isinstance(cell, Hashable) and not is_missing(cell)}


def is_frame(candidate: Any) -> bool:
    try:
        return isinstance(nw.from_native(candidate, pass_through=True), nw.DataFrame | nw.LazyFrame)
    except DuplicateError:
        raise InputError("A data frame has two columns with one name. Rename one.") from None


def from_frames(links: Any, nodes: Any, source: FileSource) -> RawGraph:
    """An id that only the links name becomes a blank node."""
    if nodes is None:
        raise InputError("A frame of links needs the frame of nodes and their known values, as nodes=.")
    link_frame = Frame(links, "links")
    node_frame = Frame(nodes, "nodes")
    starts, ends = map(link_frame.ids, link_roles(source))
    linked = dict.fromkeys([*starts, *ends])
    ids = node_frame.node_ids(source.id, linked.keys())
    numbers = {node: number for number, node in enumerate(ids)}
    for node in (node for number, node in enumerate(ids) if numbers[node] != number):
        raise InputError(f"The frame of nodes has the id {node!r:.60} twice. Keep one row for each id.")
    added = [node for node in linked if node not in numbers]
    if look_alikes := set(map(str, added)).intersection(map(str, ids)):
        raise InputError(f"The id {min(look_alikes)} has one type in the links and another in the nodes. Convert one.")
    numbers |= {node: number for number, node in enumerate(added, len(ids))}
    sources, targets = (np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells)) for cells in (starts, ends))
    counts = {"added_nodes": len(added)}
    weights = None
    if source.weight:
        cells = [None if is_missing(cell) else cell for cell in link_frame.require(Role("weight", source.weight, ()))]
        weights, counts["missing_weights"] = check_weights(cells, lambda row: f"Row {row} of the frame of links")
    warnings = []
    if not starts or max(sources.min(), targets.min()) >= len(ids):
        warnings.append(
            f"No link joins two nodes of the frame of nodes. Check {flag('id')}, {flag('source')} and {flag('target')}."
        )
    columns = node_frame.columns(source.columns(), blanks=len(added))
    return RawGraph([*ids, *added], columns, sources, targets, weights, counts, warnings)
