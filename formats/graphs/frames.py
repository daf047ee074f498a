"""Data frames of links and of nodes, from pandas, Polars or any library that narwhals knows."""

from collections.abc import Sequence
from typing import Any

import narwhals.stable.v1 as nw
import numpy as np

from ...core.columns import Column, NodeColumns
from ...core.errors import InputError, suggestion
from ...core.graph.dataset import RawGraph, check_weights
from ...core.graph.values import is_missing
from ..source import FileSource
from ..tables.headings import Role, parse_heading, position_of
from ..tables.links import link_roles
from ..tables.nodes import IDS


class Frame:
    def __init__(self, native: Any, what: str) -> None:
        frame = nw.from_native(native, pass_through=True)
        if not isinstance(frame, nw.DataFrame | nw.LazyFrame):
            raise InputError(f"Expected a data frame of {what}, but got a {type(native).__name__}.")
        self.frame = frame.collect() if isinstance(frame, nw.LazyFrame) else frame
        self.what = what

    def find(self, role: Role) -> list[Any] | None:
        names = self.frame.columns
        if role.chosen in names:
            return self.frame.get_column(str(role.chosen)).to_list()
        place = position_of([parse_heading(str(name)) for name in names], role)
        return None if place is None else self.frame.get_column(names[place]).to_list()

    def require(self, role: Role) -> list[Any]:
        if (cells := self.find(role)) is None:
            name = role.chosen or role.usual[1]
            choices = suggestion(name, map(str, self.frame.columns))
            raise InputError(
                f"The frame of {self.what} has no column {name!r}. {choices} {role.flag} names the column."
            )
        return cells

    def ids(self, role: Role) -> list[Any]:
        cells = self.require(role)
        for row in (row for row, cell in enumerate(cells) if is_missing(cell)):
            raise InputError(
                f"Row {row} of the frame of {self.what} has no {role.flag[2:]}. Fill it in, or drop the row."
            )
        return cells

    def node_ids(self, name: str | None) -> list[Any]:
        """Without a column of ids, a pandas frame goes by its index."""
        role = Role("--id", name, IDS)
        index = nw.maybe_get_index(self.frame)
        is_named = index is not None and index.name is not None and name in (None, index.name)
        if index is not None and (is_named or (name is None and self.find(role) is None)):
            return list(index.tolist())
        return self.ids(role)

    def columns(self, wanted: Sequence[Column], blanks: int = 0) -> NodeColumns:
        cells = {column: self.require(Role(f"--{column.kind.option}", column.name, ())) for column in wanted}
        return NodeColumns.pack({column: own + [None] * blanks for column, own in cells.items()})


def is_frame(candidate: Any) -> bool:
    return isinstance(nw.from_native(candidate, pass_through=True), nw.DataFrame | nw.LazyFrame)


def from_frames(links: Any, nodes: Any, source: FileSource) -> RawGraph:
    """An id that only the links name becomes a blank node."""
    if nodes is None:
        raise InputError("A frame of links needs the frame of nodes and their known values, as nodes=.")
    link_frame = Frame(links, "links")
    node_frame = Frame(nodes, "nodes")
    ids = node_frame.node_ids(source.id)
    numbers = {node: number for number, node in enumerate(ids)}
    for node in (node for number, node in enumerate(ids) if numbers[node] != number):
        raise InputError(f"The frame of nodes has the id {node!r:.60} twice. Keep one row for each id.")
    starts, ends = map(link_frame.ids, link_roles(source))
    added = [node for node in dict.fromkeys([*starts, *ends]) if node not in numbers]
    if look_alikes := set(map(str, added)).intersection(map(str, ids)):
        raise InputError(f"The id {min(look_alikes)} has one type in the links and another in the nodes. Convert one.")
    numbers |= {node: number for number, node in enumerate(added, len(ids))}
    sources, targets = (np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells)) for cells in (starts, ends))
    counts = {"added_nodes": len(added)}
    weights = None
    if source.weight:
        cells = [None if is_missing(cell) else cell for cell in link_frame.require(Role("--weight", source.weight, ()))]
        weights, counts["missing_weights"] = check_weights(cells, lambda row: f"Row {row} of the frame of links")
    warnings = []
    if not starts or max(sources.min(), targets.min()) >= len(ids):
        warnings.append("No link joins two nodes of the frame of nodes. Check --id, --source and --target.")
    columns = node_frame.columns(source.columns(), blanks=len(added))
    return RawGraph([*ids, *added], columns, sources, targets, weights, counts, warnings)
