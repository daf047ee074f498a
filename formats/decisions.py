"""Decisions on files: a table of `id`, `value` and `decision`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..core.columns import DECISIONS, DOI, NodeColumns
from ..core.decisions import ALL_OTHERS, Change, Decided, Decision
from ..core.errors import InputError
from ..core.graph.raw import RawGraph
from .bibliographic.identifiers import usual_form
from .decoding import InputFile
from .tables.containers import rows_from_header
from .tables.headings import INVISIBLE, Role, naming, parse_heading, position_of
from .tables.ids import id_key
from .tables.table import full_rows

HEADER = ["id", "value", "decision"]
_ROLES = Role("", None, ("id", "node", "doi")), Role("", None, ("value", "keyword")), Role("", None, ("decision",))
_WORDS: dict[str, Decision] = {
    **dict.fromkeys(("accept", "accepted", "yes", "y", "true", "1"), "accept"),
    **dict.fromkeys(("reject", "rejected", "no", "n", "false", "0"), "reject"),
}
_KEPT_FROM_RUNNING = re.compile(r"^'(?=\s*[=+\-@])")


class DecisionRow(NamedTuple):
    line: int
    node: str
    change: Change | None  # None while the row is undecided.
    cells: list[Any]


class DecisionTable(NamedTuple):
    header: list[str]
    places: list[int]  # Of the three columns. The others are the user's.
    rows: list[DecisionRow]


def read_decisions(path: Path) -> DecisionTable:
    file = InputFile(path, advice="Save it as CSV in UTF-8.")
    if not file.head_text.strip():
        return DecisionTable(HEADER, [0, 1, 2], [])
    rows = rows_from_header(file, naming(_ROLES))
    if rows is None:
        raise InputError(f"{path} is not a table of decisions. Start it with the line {','.join(HEADER)}.")
    _, header = next(rows)
    places = [position_of(list(map(parse_heading, header)), role) or 0 for role in _ROLES]
    return DecisionTable(header, places, [_row(file, *row, places) for row in full_rows(file, header, rows)])


def _row(file: InputFile, line: int, cells: list[Any], places: Sequence[int]) -> DecisionRow:
    texts = (str(cells[place]).strip(INVISIBLE) if place < len(cells) else "" for place in places)
    node, value, word = (_KEPT_FROM_RUNNING.sub("", text) for text in texts)
    if not word:
        return DecisionRow(line, node, None, cells)
    if not (decision := _WORDS.get(word.lower())):
        raise file.error(line, f"the decision is {word!r:.40}. Write accept or reject, or leave it empty.")
    if not node:
        raise file.error(line, "the id is empty. Fill it in, or delete the row.")
    if decision == "accept" and value in ("", ALL_OTHERS):
        raise file.error(line, "no value is named to accept. Fill it in, or delete the row.")
    return DecisionRow(line, node, Change(value or ALL_OTHERS, decision), cells)


class NodeFinder:
    """Finds a node by its id; or by another id or the DOI of its paper, which no other has."""

    def __init__(self, ids: Sequence[Any], other_names: Iterable[Iterable[Any]]) -> None:
        self._rows: dict[str, int | None] = {}
        for row, names in enumerate(other_names):
            for key in map(_key, filter(None, names)):
                self._rows[key] = row if self._rows.get(key, row) == row else None
        self._rows |= {_key(name): row for row, name in enumerate(ids)}

    def row_of(self, name: str) -> int | None:
        row = self._rows.get(_key(name))
        return self._rows.get(_key(name.removesuffix(".0"))) if row is None else row


def _key(name: Any) -> str:
    return id_key(usual_form(str(name)))


def finder_for(raw: RawGraph) -> NodeFinder:
    dois = zip(raw.columns[DOI].tolist(), strict=True) if DOI in raw.columns else ()
    return NodeFinder(raw.ids, raw.other_names or dois)


def decided_rows(table: DecisionTable, finder: NodeFinder) -> dict[int, Decided]:
    """Return the decisions by node. Of two rows on one value, the later counts."""
    decided: dict[int, Decided] = {}
    for each in table.rows:
        if each.change and (row := finder.row_of(each.node)) is not None:
            decided[row] = decided.get(row, Decided()).after(each.change, str)
    return decided


def add_decisions(raw: RawGraph, path: Path) -> None:
    table = read_decisions(path)
    finder = finder_for(raw)
    decided = decided_rows(table, finder)
    raw.warnings += _about_strangers(path, table, finder, raw, bool(decided))
    cells = NodeColumns.pack({DECISIONS: list(map(decided.get, range(len(raw.ids))))})
    raw.columns = NodeColumns({**raw.columns, **cells})


def _about_strangers(
    path: Path, table: DecisionTable, finder: NodeFinder, raw: RawGraph, some_fit: bool
) -> Iterator[str]:
    if strangers := [each for each in table.rows if each.change and finder.row_of(each.node) is None]:
        first = f"{strangers[0].node!r:.60} on line {strangers[0].line}"
        if not some_fit:
            raise InputError(
                f"No id in {path} is a node's: it has {first}, and they look like {raw.ids[0]!r:.60}. Name the "
                "decisions that were made on these files, or none: those that are already in Neo4j stay there."
            )
        yield f"{len(strangers):,} decisions in {path} name no node, such as {first}. They were passed over."
