"""Reading and writing nodes on the workers of a cluster."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from ..connection import Connection
from ..database import Database, can_shrink, shrinkable
from ..executor import LOCAL_WRITERS, BlockMap
from ..read.pull import Pulled
from ..selection import Selection
from .access import Access, granted_access
from .blocks import sharing_on
from .client import distributed, live_workers, open_client
from .pull import pull_on
from .workers import DaskWorkers

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class ClusterExecutor:
    database: Database
    workers: DaskWorkers
    access: Access

    def pull(self, selection: Selection, force: bool) -> Pulled:
        return pull_on(self.workers, self.access, self.database, selection, force)

    def on_database(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        answers: list[Answer] = self.workers.run(_on_database, [(self.access, can_shrink(), function, *arguments)])
        return answers[0]

    def writers(self) -> int:
        return max(len(live_workers(self.workers.client)), LOCAL_WRITERS)

    def sharing(self, shared: Any) -> AbstractContextManager[BlockMap]:
        return sharing_on(self.workers.client, self.access, shared)


@contextmanager
def open_cluster(
    cluster: "str | distributed.Client", connection: Connection, database: Database
) -> Iterator[ClusterExecutor]:
    connection.open().close()  # A login that cannot be used is refused here, and not by every worker.
    with open_client(cluster) as client, granted_access(client, connection, database) as access:
        yield ClusterExecutor(database, DaskWorkers(client), access)


def _on_database(access: Access, is_shrinkable: bool, function: Callable[..., Answer], *arguments: Any) -> Answer:
    database = access.open()
    with shrinkable(is_shrinkable):
        return function(database, *arguments)
