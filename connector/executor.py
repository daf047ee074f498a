"""Where a sync reads and writes its nodes: in this process, or on the workers of a cluster."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, Protocol, TypeVar

from ..core.threads import Threads
from .database import Database
from .read.pull import Pulled, pull
from .read.ranges import IdRange
from .selection import Selection

Answer = TypeVar("Answer")
LOCAL_BLOCKS = 2  # One is predicted while the server reads or writes the other. A third would gain nothing.
LOCAL_WRITERS = 2  # One prepares a batch while the server commits the other's.


class BlockMap(Protocol):
    def __call__(
        self, function: Callable[[Database, Any, IdRange], Answer], blocks: Sequence[IdRange]
    ) -> Generator[tuple[int, Answer], None, None]:
        """Yield the place and the answer of each `function(database, shared, block)` as it ends. It may run twice."""


class Executor(Protocol):
    @property
    def database(self) -> Database:
        """This process's own connection."""

    def pull(self, selection: Selection, force: bool) -> Pulled: ...

    def on_database(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        """Return `function(database, *arguments)`, from any process that has a connection."""

    def writers(self) -> int:
        """Return how many batches to have in hand at once."""

    def sharing(self, shared: Any) -> AbstractContextManager[BlockMap]:
        """Give each process `shared` once, for any number of blocks."""


@dataclass(frozen=True)
class LocalExecutor:
    database: Database

    def pull(self, selection: Selection, force: bool) -> Pulled:
        return pull(self.database, selection, force)

    def on_database(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        return function(self.database, *arguments)

    def writers(self) -> int:
        return LOCAL_WRITERS

    @contextmanager
    def sharing(self, shared: Any) -> Iterator[BlockMap]:
        def map_blocks(
            function: Callable[[Database, Any, IdRange], Answer], blocks: Sequence[IdRange]
        ) -> Generator[tuple[int, Answer], None, None]:
            waiting = iter(enumerate(blocks))
            running: dict[Future[Answer], int] = {}
            with Threads(LOCAL_BLOCKS) as pool:
                while True:
                    for place, block in islice(waiting, LOCAL_BLOCKS - len(running)):
                        running[pool.submit(function, self.database.apart(), shared, block)] = place
                    if not running:
                        return
                    for future in wait(running, return_when=FIRST_COMPLETED).done:
                        yield running.pop(future), future.result()

        yield map_blocks
