"""Which part of a database a job works on, and the Cypher fragments that say so."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from .. import cypher
from ..core.columns import VALUES, Column
from ..core.errors import InputError
from ..core.flags import flag
from ..core.graph.values import as_typed
from ..core.results import DECISION_LISTS, RESULTS


class ValuesFrom(NamedTuple):
    type: str
    label: str
    property: str


def parse_values_from(text: str) -> ValuesFrom:
    match = re.fullmatch(r":?([^:]+):(.+)\.([^.]+)", text)
    if not match:
        raise InputError(
            f"{flag('values_from')} is {text!r}, but needs TYPE:Label.property, as in HAS_KEYWORD:Keyword.name."
        )
    return ValuesFrom(*match.groups())


@dataclass(frozen=True, kw_only=True)
class Selection:
    labels: tuple[str, ...]
    relationships: tuple[str, ...]
    where: str | None
    key: str | None
    via: tuple[str, ...]
    via_max_degree: int
    values_from: ValuesFrom | None
    node_query: str | None
    link_query: str | None
    weight: str | None
    columns: tuple[Column, ...]  # The values' column is among them.
    optional_columns: tuple[Column, ...]  # Most graphs lack these, so their names are not checked.
    property: str
    separator: str | None
    prefix: str
    in_place: bool

    def evidence_columns(self) -> list[Column]:
        return [column for column in self.columns if column.kind is not VALUES]

    def node_slots(self) -> dict[str, str]:
        return {"labels": any_of(self.labels), "where": self.where or "true"}

    def nodes(self) -> str:
        """Return the start of a query in which `n` is each chosen node."""
        if self.node_query:
            return cypher.internal("select_by_query", query=self.node_query.rstrip("; \n"), **self.node_slots())
        return cypher.internal("select_by_label", **self.node_slots())

    def link_types(self) -> str | None:
        """Return the type expression of direct links, or None if links come only from elsewhere."""
        if self.relationships:
            return any_of(self.relationships)
        if self.via or self.link_query:
            return None
        return f":!{cypher.name(self.values_from.type)}" if self.values_from else ""


def any_of(names: tuple[str, ...]) -> str:
    return ":" + "|".join(map(cypher.name, names)) if names else ""


def result_slots(prefix: str, value_property: str) -> dict[str, str]:
    slots = {name: cypher.name(f"{prefix}_{name}") for name in (*RESULTS, *DECISION_LISTS)}
    return slots | {"property": cypher.name(value_property), "decided": cypher.internal("decided", **slots)}


def linked_values(values_from: ValuesFrom) -> str:
    return cypher.internal("linked_values", **{part: cypher.name(name) for part, name in values_from._asdict().items()})


def spellings_of_missing(missing: Collection[str]) -> list[str]:
    """Return what Cypher must compare a value with, as a text in lower case."""
    typed = [as_typed(value) for value in missing]
    return typed + [f"{text}.0" for text in typed if text.lstrip("-").isdigit()]
