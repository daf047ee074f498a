"""A graph from a node table and an edge table, or from one table of papers with their citations."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from ...core.columns import NodeColumns
from ...core.compiled import Floats, Ints
from ...core.errors import InputError
from ...core.graph.dataset import RawGraph, check_weights
from ..source import DEFAULT_PROPERTY, USUAL_PROPERTIES, FileGraph, FileSource
from .cells import id_key, parse_weights, typed_cells
from .delimited import Role, Table, plain, read_table

IDS = ":id", "id", "nodeid", "node", "paperid", "doi", "key", "vertex", "name"
SOURCES = (":start_id", "source", "sourceid", "from", "fromid", "fromnodeid", "src", "start", "citing", "node1", "u")
TARGETS = ":end_id", "target", "targetid", "to", "toid", "tonodeid", "dst", "end", "cited", "node2", "v"
NOT_PROPERTIES = "label", "ignore"


class _Nodes:
    """The nodes met so far, with their columns."""

    def __init__(self) -> None:
        self.ids: list[str] = []
        self.numbers: dict[str, int] = {}
        self.columns: dict[str, list[Any]] = {}
        self.notes: list[str] = []

    def number(self, cells: list[str], add: bool) -> Ints:
        """Return each id's node. An unknown one is added if `add`, and otherwise gets -1."""
        numbers = dict.fromkeys(cells, -1)
        for cell in numbers:
            key = id_key(cell)
            if add and key not in self.numbers:
                self.numbers[key] = len(self.ids)
                self.ids.append(cell)
            numbers[cell] = self.numbers.get(key, -1)
        return np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells))

    def column(self, name: str) -> list[Any]:
        cells = self.columns.get(name, [])
        return cells + [None] * (len(self.ids) - len(cells))


def read(files: FileSource) -> FileGraph:
    nodes = _Nodes()
    weights = None
    counts: dict[str, int] = {}
    if files.cites:
        if files.nodes or files.weight:
            raise InputError("With --cites, the one table holds nodes and links. Leave out --nodes and --weight.")
        table, owners = _read_nodes(files, nodes)
        sources, targets, counts["dropped_citations"] = _read_citations(table, owners, files.cites, nodes)
    else:
        if files.nodes:
            _read_nodes(files, nodes)
        elif not files.for_loading:
            raise InputError(
                f"No known values: name their table with --nodes, or a column of {files.path} with --cites."
            )
        listed = len(nodes.ids)
        sources, targets, weights, counts["missing_weights"] = _read_links(files, nodes)
        if files.nodes and len(nodes.ids) > listed:
            counts["added_nodes"] = len(nodes.ids) - listed
            nodes.notes.append(f"The links name ids that {files.nodes} lacks, such as {nodes.ids[listed]!r:.60}.")
    columns = NodeColumns.pack({column: nodes.column(column.name) for column in files.columns()})
    raw = RawGraph(nodes.ids, columns, sources, targets, weights, counts)
    return FileGraph(raw, {name: nodes.column(name) for name in nodes.columns}, nodes.notes)


def _filled(table: Table, place: int, what: str) -> list[str]:
    if "" in (cells := table.cells[place]):
        raise InputError(f"{table.where(cells.index(''))}: the {what} is empty. Fill it in, or delete the row.")
    return cells


def _read_nodes(files: FileSource, nodes: _Nodes) -> tuple[Table, Ints]:
    role = Role("--id", files.id, IDS)
    table = read_table(files.nodes or files.path, [role], ["id", files.property], files.encoding)
    id_place = table.require(role)
    owners = nodes.number(_filled(table, id_place, "id"), add=True)
    first_rows = np.unique(owners, return_index=True)[1]
    repeats = np.flatnonzero(first_rows[owners] != np.arange(len(owners)))
    for name, place in _wanted_columns(table, id_place, files, nodes.notes).items():
        cells = typed_cells(table, place)
        for row in repeats.tolist():
            if cells[row] != cells[first := first_rows[owners[row]]] and place != id_place:
                raise InputError(
                    f"{table.where(row)}: the id {nodes.ids[owners[row]]!r} has {cells[row] or ''!r:.40} as its "
                    f"{name}, but {cells[first] or ''!r:.40} on line {table.lines[first]}. Keep one row for each id."
                )
        nodes.columns[name] = [cells[row] for row in first_rows]
    return table, owners


def _wanted_columns(table: Table, id_place: int, files: FileSource, notes: list[str]) -> dict[str, int]:
    """Return the columns to keep, under the names that they will have."""
    wanted = {name: table.require(Role(f"--{kind.option}", name, ())) for kind, name in files.evidence}
    role = Role("--property", files.property, ())
    others = [place for place, column in enumerate(table.columns) if place != id_place and column.name]
    place = table.find(role)
    if place is None and files.property == DEFAULT_PROPERTY and not files.for_loading:
        place = others[0] if len(others) == 1 and not files.cites else table.find(Role("", None, USUAL_PROPERTIES))
        if place is not None:
            notes.append(f"Took the values from the column {table.columns[place].name!r}.")
    if place is not None or files.property != DEFAULT_PROPERTY or not files.for_loading:
        wanted[files.property] = table.require(role) if place is None else place
    if files.for_loading:
        taken = {*wanted.values(), table.find(Role("--cites", files.cites, ()))}
        for place in others:
            if place not in taken and table.columns[place].kind not in NOT_PROPERTIES:
                wanted[table.columns[place].name] = table.require(Role("", table.columns[place].name, ()))
        if plain(own := table.columns[id_place].name) not in ("", "id"):
            wanted[own] = id_place  # People query by `doi` or `name`, whatever the key is called.
        if any(column.kind == "label" for column in table.columns):
            notes.append("Left out the :LABEL column. --label names the label of all nodes.")
    return wanted


def _read_links(files: FileSource, nodes: _Nodes) -> tuple[Ints, Ints, Floats | None, int]:
    roles = Role("--source", files.source, SOURCES), Role("--target", files.target, TARGETS)
    table = read_table(files.path, roles, ["source", "target", files.weight or "weight"], files.encoding)
    places = [table.require(role) for role in roles]
    # Names that go together come first: beside `citing` and `cited`, a `source` is where the record came from.
    for pair in () if files.source or files.target else zip(SOURCES, TARGETS, strict=True):
        if len(found := [at for name in pair if (at := table.find(Role("", None, (name,)))) is not None]) == 2:
            places = found
            break
    starts, ends = _filled(table, places[0], "source"), _filled(table, places[1], "target")
    sources, targets = nodes.number(starts, add=True), nodes.number(ends, add=True)
    role = Role("--weight", files.weight, ("weight",) if files.for_loading else ())
    place = table.require(role) if files.weight else table.find(role)
    unused = [column for at, column in enumerate(table.columns) if at not in (*places, place) and any(column)]
    if files.for_loading and unused:
        nodes.notes.append(f"Left out these columns of the links: {', '.join(c.name or ':TYPE' for c in unused)}.")
    if place is None:
        return sources, targets, None, 0
    weights, missing = check_weights(
        parse_weights(table.cells[place], table.where),
        lambda row: f"{table.where(row)}: the link from {starts[row]!r} to {ends[row]!r}",
    )
    return sources, targets, weights, missing


def _read_citations(table: Table, owners: Ints, column: str, nodes: _Nodes) -> tuple[Ints, Ints, int]:
    rows = [list(_cited_ids(cell, nodes)) for cell in table.cells[table.require(Role("--cites", column, ()))]]
    sources = np.repeat(owners, [len(row) for row in rows])
    targets = nodes.number([cited for row in rows for cited in row], add=False)
    found = targets >= 0
    return sources[found], targets[found], int(np.count_nonzero(~found))


def _cited_ids(cell: str, nodes: _Nodes) -> Iterable[str]:
    """Split at semicolons, bars, commas or spaces, but never within an id that the table has."""

    def split(text: str, marks: tuple[str, ...]) -> Iterable[str]:
        text = text.strip(" '\"")
        if id_key(text) in nodes.numbers or not marks:
            return [text] if text else []
        parts = [piece for part in re.split(marks[0], text) for piece in split(part, marks[1:])]
        is_phrase = len(marks) == 1 and text and not any(id_key(part) in nodes.numbers for part in parts)
        return [text] if is_phrase else parts

    # Old DOIs hold semicolons, always followed by a check part such as "2-X".
    return split(cell.strip("[]"), (r"[|\n]|;(?!2-[\w#](?![\w-]))", ",", r"\s+"))
