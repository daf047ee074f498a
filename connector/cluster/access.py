"""How workers reach Neo4j. The login travels once, in a plugin, and tasks know it only by the plugin's name."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from ... import cypher
from ...core.errors import HappygraphError, InputError
from ..connection import Connection
from ..database import Database, can_shrink, shrinkable
from ..errors import DatabaseError
from .client import distributed, live_workers, open_client
from .workers import DaskWorkers

Answer = TypeVar("Answer")


class _Login(distributed.WorkerPlugin):  # type: ignore[misc]
    """Workers that join later, or are restarted, get it too."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection

    def setup(self, worker: distributed.Worker) -> None:
        self.driver = self.connection.open()

    def teardown(self, worker: distributed.Worker) -> None:
        self.driver.close()


@dataclass(frozen=True)
class Access:
    """What a task needs to open the database on its worker. It holds no secret."""

    plugin: str
    name: str | None
    timeout: float
    retry_seconds: float

    def open(self, worker: distributed.Worker | None = None) -> Database:
        """The address was checked at the start, so a failure now is one to retry."""
        login: Any = (worker or distributed.get_worker()).plugins[self.plugin]
        return Database(login.driver, self.name, self.timeout, self.retry_seconds, was_reached=worker is None)


@dataclass(frozen=True)
class Cluster:
    workers: DaskWorkers
    access: Access

    def size(self) -> int:
        return len(live_workers(self.workers.client))

    def on_database(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        """Call `function(database, *arguments)` on some worker."""
        answers: list[Answer] = self.workers.run(_on_database, [(self.access, can_shrink(), function, *arguments)])
        return answers[0]


def _on_database(access: Access, is_shrinkable: bool, function: Callable[..., Answer], *arguments: Any) -> Answer:
    database = access.open()
    with shrinkable(is_shrinkable):
        return function(database, *arguments)


@contextmanager
def open_cluster(cluster: "str | distributed.Client", connection: Connection, database: Database) -> Iterator[Cluster]:
    """Give the workers the login, check that each reaches this very database, and take it back afterwards."""
    connection.open().close()
    with open_client(cluster) as client:
        access = Access(f"happygraph-{uuid.uuid4().hex}", database.name, database.timeout, database.retry_seconds)
        try:
            client.register_plugin(_Login(connection), name=access.plugin)
            own = _identity(database)
            for worker, found in sorted(client.run(_identity_on_worker, access, on_error="ignore").items()):
                if isinstance(found, HappygraphError):
                    raise DatabaseError(f"On the worker {worker}: {found} The address must work from every worker.")
                if found != own:
                    raise InputError(f"The worker {worker} reaches another database. Give an address that all share.")
            yield Cluster(DaskWorkers(client), access)
        finally:
            with suppress(OSError, ValueError):
                client.unregister_worker_plugin(access.plugin)


def _identity(database: Database) -> str:
    return str(database.rows(cypher.internal("database_id"))[0][0])


def _identity_on_worker(access: Access, dask_worker: distributed.Worker) -> str | HappygraphError:
    try:
        return _identity(access.open(dask_worker))
    except HappygraphError as error:
        return error
