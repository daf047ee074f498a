"""How workers reach Neo4j. The login travels once, in a plugin, and tasks know it only by the plugin's name."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from ... import cypher
from ...core.errors import HappygraphError, InputError
from ..connection import Connection
from ..database import Database
from ..errors import DatabaseError
from .client import distributed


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


@contextmanager
def granted_access(client: distributed.Client, connection: Connection, database: Database) -> Iterator[Access]:
    """Give the workers the login, check that each reaches this very database, and take it back afterwards."""
    access = Access(f"happygraph-{uuid.uuid4().hex}", database.name, database.timeout, database.retry_seconds)
    try:
        client.register_plugin(_Login(connection), name=access.plugin)
        own = _identity(database)
        for worker, found in sorted(client.run(_identity_on_worker, access, on_error="ignore").items()):
            if isinstance(found, HappygraphError):
                raise DatabaseError(f"On the worker {worker}: {found} The address must work from every worker.")
            if found != own:
                raise InputError(f"The worker {worker} reaches another database. Give an address that all share.")
        yield access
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
