"""Which files hold a graph, and what reading them gives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.columns import AS_WRITTEN, FEATURES, TEXT, VALUES, Column
from ..core.graph.raw import RawGraph
from ..core.results import leaking_feature

if TYPE_CHECKING:
    from .bibliographic.collection import Collection
    from .bibliographic.paper import Place

DEFAULT_PROPERTY = "attribute"
USUAL_PROPERTIES = "attribute", "value", "class", "category", "keywords", "topic", "department"
USUAL_TEXTS = "title", "abstract"


@dataclass(frozen=True, kw_only=True)
class FileSource:
    paths: tuple[Path, ...]  # Files or folders.
    format: str | None = None
    nodes: Path | None = None
    id: str | None = None
    source: str | None = None
    target: str | None = None
    cites: str | None = None
    encoding: str | None = None
    skip_broken: bool = False
    decisions: Path | None = None
    property: str = DEFAULT_PROPERTY
    weight: str | None = None
    evidence: tuple[Column, ...] = ()  # The node columns that are wanted besides the values.
    for_loading: bool = False  # Keep every column, and insist on none.
    for_completing: bool = False  # Read papers, which may all lack keywords, and remember where each stands.
    keeps_texts: bool = False  # As they are written, beside their tokens.

    def columns(self) -> list[Column]:
        return [Column(VALUES, self.property), *self.with_written_texts(self.evidence)]

    def with_written_texts(self, evidence: Sequence[Column]) -> list[Column]:
        return [*evidence, *(Column(AS_WRITTEN, name) for kind, name in evidence if kind is TEXT and self.keeps_texts)]

    def table_options(self) -> list[str]:
        """Return the given options that describe a table."""
        return [name for name in ("nodes", "id", "source", "target", "cites") if getattr(self, name)]


class Layout(NamedTuple):
    """What a reader found out about the node columns by itself."""

    values: str | None = None  # The name of the column of values,
    texts: Sequence[str] = ()  # and of those that it read as texts.
    separator: str | None = None  # The mark that most cells of values hold.


@dataclass
class FileGraph:
    raw: RawGraph
    properties: dict[str, list[Any]] = field(default_factory=dict)  # Every node column, if for loading.
    notes: list[str] = field(default_factory=list)
    layout: Layout = field(default_factory=Layout)
    integer_ids: bool = False  # Whether the files declare that.
    papers: "Collection | None" = None  # For loading an export, which is linked only with the stored papers.
    places: "Sequence[tuple[Place, ...]]" = ()  # For completing an export: the records of each paper.
    has_authors_keywords: bool = False


def refuse_leaks(values: str, evidence: Iterable[Column]) -> None:
    """A reader may have found the column of the values by itself, so the options alone do not show this."""
    for kind, name in evidence:
        if name == values and kind in (FEATURES, TEXT):
            raise leaking_feature(name, kind.option)
