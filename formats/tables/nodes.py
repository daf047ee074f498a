"""A table of nodes: its ids, and the columns that are wanted of it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...core.columns import FEATURES, TEXT
from ...core.compiled import Ints
from ...core.errors import InputError
from ...core.flags import flag
from ..bibliographic.additions import NOTE_FIELD, own_keywords
from ..bibliographic.keywords import clean_keywords
from ..decoding import InputFile
from ..source import DEFAULT_PROPERTY, USUAL_PROPERTIES, USUAL_TEXTS, FileSource, refuse_leaks
from .cells import INTEGER_KINDS, typed_cells
from .headings import NESTED, Role, plain
from .ids import NodeIds
from .lists import is_quoted_list, parse_list, with_lists
from .table import Table, read_table

IDS = ":id", "id", "nodeid", "node", "paperid", "doi", "key", "vertex", "name"
NOT_PROPERTIES = "label", "ignore", NESTED
OWN_OUTPUT = "value", "known", "confidence", "happiness"


@dataclass
class Nodes:
    """The nodes met so far, with their columns."""

    numbers: NodeIds = field(default_factory=NodeIds)
    columns: dict[str, list[Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)  # The columns that the user named as text, or else the usual ones.
    id_space: str = ""
    integer_ids: bool = False

    def column(self, name: str) -> list[Any]:
        cells = self.columns.get(name, [])
        return cells + [None] * (len(self.numbers.ids) - len(cells))


def read_nodes(file: InputFile, files: FileSource) -> tuple[Nodes, Table, Ints]:
    """Return the nodes, their table, and the node of each of its rows."""
    role = Role("id", files.id, IDS)
    table = read_table(file, [role], ["id", files.property])
    nodes, owners = nodes_of(table, table.require(role), files)
    return nodes, table, owners


def nodes_of(table: Table, id_place: int, files: FileSource) -> tuple[Nodes, Ints]:
    heading = table.columns[id_place]
    nodes = Nodes(id_space=heading.id_space, integer_ids=heading.kind in INTEGER_KINDS)
    owners = nodes.numbers.add(table.ids(id_place, "id"))
    first_rows = np.unique(owners, return_index=True)[1]
    repeats = np.flatnonzero(first_rows[owners] != np.arange(len(owners)))
    wanted = _wanted_columns(table, id_place, files, nodes.notes)
    nodes.texts = [column.name for column in files.evidence if column.kind is TEXT]
    if not nodes.texts and not files.for_loading:
        usual = _usual_texts(
            table,
            {
                id_place,
                wanted[files.property],
                *(wanted[each.name] for each in files.evidence if each.kind is FEATURES),
            },
        )
        nodes.texts = list(usual)
        wanted |= usual
    texts = set(nodes.texts)
    features = {column.name for column in files.evidence} - texts
    for name, place in wanted.items():
        cells = _without_predictions(table, place, nodes.notes)
        if name not in texts and not table.columns[place].kind and place != id_place:
            cells = with_lists(cells, bare_words=name in (files.property, *features) or plain(name) in USUAL_PROPERTIES)
        for row in repeats.tolist():
            if cells[row] != cells[first := first_rows[owners[row]]] and place != id_place:
                raise InputError(
                    f"{table.where(row)}: the id {table.cells[id_place][row]!r} has {cells[row] or ''!r:.40} as its "
                    f"{name}, but {cells[first] or ''!r:.40} on line {table.lines[first]}. Keep one row for each id."
                )
        nodes.columns[name] = [cells[row] for row in first_rows]
    return nodes, owners


def _usual_texts(table: Table, taken: set[int]) -> dict[str, int]:
    places = {name: table.find(Role("", name, ())) for name in USUAL_TEXTS}
    return {name: place for name, place in places.items() if place is not None and place not in taken}


def _without_predictions(table: Table, place: int, notes: list[str]) -> list[Any]:
    """Return a column without the values that `complete` or `solve --output` put there."""
    cells = typed_cells(table, place)
    names = [plain(column.name) for column in table.columns]
    if NOTE_FIELD in names and names[place] != NOTE_FIELD:
        return list(map(_without_additions, cells, table.cells[names.index(NOTE_FIELD)]))
    if names[place] != "value" or not set(OWN_OUTPUT) <= set(names):
        return cells
    notes.append("This is happygraph's own output, so the values whose 'known' is false count as blank.")
    flags = table.cells[names.index("known")]
    return [cell if str(known).lower() in ("true", "1") else None for cell, known in zip(cells, flags, strict=True)]


def _without_additions(cell: Any, note: Any) -> Any:
    if not cell or not note:
        return cell
    items = (parse_list(cell) if is_quoted_list(cell) else cell) or []
    own = own_keywords(clean_keywords(map(str, items) if isinstance(items, list) else [str(items)]), str(note))
    return cell if own is None else (own if isinstance(items, list) else "; ".join(own)) or None


def _wanted_columns(table: Table, id_place: int, files: FileSource, notes: list[str]) -> dict[str, int]:
    """Return the columns to keep, under the names that they will have."""
    wanted = {name: table.require(Role(kind.option, name, ())) for kind, name in files.evidence}
    role = Role("property", files.property, ())
    others = [place for place, column in enumerate(table.columns) if place != id_place and column.name]
    place = table.find(role)
    if place is None and files.property == DEFAULT_PROPERTY and not files.for_loading:
        usual = table.find(Role("", None, (*USUAL_PROPERTIES, "authorkeywords")))
        place = others[0] if len(others) == 1 and files.nodes else usual
        if place is not None:
            notes.append(f"Took the values from the column {table.columns[place].name!r}.")
    if place is not None or files.property != DEFAULT_PROPERTY or not files.for_loading:
        wanted[files.property] = table.require(role) if place is None else place
    for column in files.evidence:
        if wanted[column.name] == place:
            refuse_leaks(column.name, [column])
    if files.for_loading:
        taken = {*wanted.values(), table.find(Role("cites", files.cites, ()))}
        for place in others:
            if place not in taken and table.columns[place].kind not in NOT_PROPERTIES:
                wanted[table.columns[place].name] = table.require(Role("", table.columns[place].name, ()))
        if plain(own := table.columns[id_place].name) not in ("", "id"):
            wanted[own] = id_place  # People query by `doi` or `name`, whatever the key is called.
        if any(column.kind == "label" for column in table.columns):
            notes.append(f"Left out the :LABEL column. {flag('label')} names the label of all nodes.")
        notes += [f"Left out the nested column {each.name!r}." for each in table.columns if each.kind == NESTED]
    return wanted
