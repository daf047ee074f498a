"""Which files hold a graph, and what reading them gives."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..core.columns import VALUES, Column
from ..core.graph.dataset import RawGraph

DEFAULT_PROPERTY = "attribute"
USUAL_PROPERTIES = "attribute", "value", "class", "category", "keywords", "topic", "department"


@dataclass(frozen=True, kw_only=True)
class FileSource:
    path: Path
    nodes: Path | None = None
    id: str | None = None
    source: str | None = None
    target: str | None = None
    cites: str | None = None
    encoding: str | None = None
    property: str = DEFAULT_PROPERTY
    weight: str | None = None
    evidence: tuple[Column, ...] = ()  # The node columns that are wanted besides the values.
    for_loading: bool = False  # Keep every column, and insist on none.

    def columns(self) -> list[Column]:
        return [Column(VALUES, self.property), *self.evidence]


@dataclass
class FileGraph:
    raw: RawGraph
    properties: dict[str, list[Any]] = field(default_factory=dict)  # Every node column, if for loading.
    notes: list[str] = field(default_factory=list)
