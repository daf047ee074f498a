"""A file of decisions that is being added to. Other processes may do so too, and its other columns stay."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..core.decisions import ALL_OTHERS, Change, Decided, ValueKey
from ..core.errors import InputError
from .decisions import HEADER, DecisionRow, DecisionTable, NodeFinder, decided_rows, read_decisions
from .decoding import InputFile
from .output import cell_text, check_destination, edited
from .tables.containers import is_plain_text


class DecisionFile:
    """Nodes go by their row among `ids`."""

    def __init__(self, path: Path, ids: Sequence[Any], finder: NodeFinder, key: ValueKey) -> None:
        check_destination(path)
        if path.exists() and not is_plain_text(InputFile(path)):
            raise InputError(f"Decisions cannot be added to {path}. Save it as CSV, and name that.")
        self.path = path
        self.ids = ids
        self.finder = finder
        self.key = key
        self._version: tuple[int, ...] | None = None
        self._table = DecisionTable(HEADER, [0, 1, 2], [])
        self._decided: dict[int, Decided] = {}

    def read(self) -> dict[int, Decided]:
        if (version := self._present_version()) != self._version:
            self._table = read_decisions(self.path) if version else self._table._replace(rows=[])
            self._decided = decided_rows(self._table, self.finder)
            self._version = version
        return self._decided

    def save(self, nodes: Sequence[int], change: Change) -> list[int]:
        """Return the nodes on which it changed something."""
        with edited(self.path) as draft:
            decided = self.read()
            before = {node: decided.get(node, Decided()) for node in nodes}
            changed = [node for node, each in before.items() if each.after(change, self.key) != each]
            rows = self._rows_without(set(changed), change.value)
            rows += [self._new_row(node, change) for node in changed if change.decision]
            self._write(draft, rows)
        return changed

    def make_if_missing(self) -> None:
        if not self.path.exists():
            with edited(self.path) as draft:
                self.read()
                self._write(draft, self._table.rows)

    def _write(self, draft: Path, rows: Sequence[DecisionRow]) -> None:
        with draft.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
            csv.writer(file).writerows([self._table.header, *(row.cells for row in rows)])

    def _rows_without(self, nodes: set[int], value: str) -> list[DecisionRow]:
        """A row that has remarks of the user's stays, undecided."""
        places = self._table.places
        kept = []
        for row in self._table.rows:
            is_replaced = (
                row.change and self.finder.row_of(row.node) in nodes and self.key(row.change.value) == self.key(value)
            )
            if not is_replaced:
                kept.append(row)
            elif any(cell for place, cell in enumerate(row.cells) if place not in places):
                kept.append(
                    row._replace(cells=["" if place == places[2] else cell for place, cell in enumerate(row.cells)])
                )
        return kept

    def _new_row(self, node: int, change: Change) -> DecisionRow:
        cells = [""] * len(self._table.header)
        own = str(self.ids[node]), change.value if change.value != ALL_OTHERS else "", change.decision
        for place, text in zip(self._table.places, own, strict=True):
            cells[place] = cell_text(text)
        return DecisionRow(0, own[0], change, cells)

    def _present_version(self) -> tuple[int, ...]:
        status = self.path.stat() if self.path.exists() else None
        return (status.st_ino, status.st_mtime_ns, status.st_ctime_ns, status.st_size) if status else ()
