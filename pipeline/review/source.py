"""What the page needs of the place where the papers and their decisions are kept. A paper may be any node."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from ...core.decisions import Change, Decided
from ...core.graph.dataset import Dataset
from ...core.graph.values import is_missing
from ...solvers.task import Task
from ..options import Options


class Paper(NamedTuple):
    handle: Hashable  # By which its source finds it.
    name: str
    title: str
    predicted: tuple[str, ...]
    chances: tuple[float | None, ...]
    has_new: bool  # A value that no other has.
    decided: Decided


class Details(NamedTuple):
    paper: Paper  # As it is now.
    texts: list[str]  # The title first.
    facts: list[str]  # Such as its year.
    doi: str


class Surroundings(NamedTuple):
    """A graph that holds some papers, in which their reasons and runners-up can be found."""

    dataset: Dataset
    task: Task
    node_of: Callable[[Paper], int | None]
    is_whole: bool  # Or else a sample of the collection.


class Source(Protocol):
    name: str
    options: Options
    is_list: bool
    thesaurus: Path  # Which need not exist yet.
    can_export: bool

    @property
    def next_step(self) -> str:
        """What the person does to have the decisions take effect."""

    def papers(self) -> Iterator[list[Paper]]:
        """Yield those that have predictions or decisions, the first few at once."""

    def details(self, paper: Paper) -> Details: ...

    def save(self, papers: Sequence[Paper], change: Change) -> dict[Hashable, Decided]:
        """Return what is now decided on each paper on which it changed something."""

    def surroundings(self, papers: Sequence[Paper]) -> Surroundings: ...

    def export(self) -> tuple[str, bytes]:
        """Return the name and the content of the completed export."""


def text_in(cell: object) -> str:
    parts = cell if isinstance(cell, list) else [cell]
    return "; ".join(str(part) for part in parts if not is_missing(part))
