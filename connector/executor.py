"""Where a sync reads and writes its nodes: in this process, or on the workers of a cluster."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from .database import Database
from .read.pull import Pulled, pull
from .selection import Selection

Answer = TypeVar("Answer")
LOCAL_WRITERS = 2  # One prepares a batch while the server commits the other's.


class Executor(Protocol):
    @property
    def database(self) -> Database:
        """This process's own connection."""

    def pull(self, selection: Selection, force: bool) -> Pulled: ...

    def on_database(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        """Return `function(database, *arguments)`, from any process that has a connection."""

    def writers(self) -> int:
        """Return how many batches to have in hand at once."""


@dataclass(frozen=True)
class LocalExecutor:
    database: Database

    def pull(self, selection: Selection, force: bool) -> Pulled:
        return pull(self.database, selection, force)

    def on_database(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        return function(self.database, *arguments)

    def writers(self) -> int:
        return LOCAL_WRITERS
