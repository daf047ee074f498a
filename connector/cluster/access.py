"""How workers reach Neo4j. The login travels once, in a plugin, and tasks know it only by the plugin's name."""

import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from typing import Any

from ...core.errors import HappygraphError, InputError
from ..connection import Connection
from ..database import Database
from ..errors import DatabaseError
from ..records import database_id
from .client import distributed

_opening = threading.Lock()


@dataclass(frozen=True)
class Access:
    """What a task needs to open the database on its worker. It holds no secret."""

    plugin: str
    name: str | None
    timeout: float
    retry_seconds: float

    def open(self, worker: distributed.Worker | None = None) -> Database:
        """The address was checked at the start, so a failure now is one to retry."""
        plugin: Any = (worker or distributed.get_worker()).plugins[self.plugin]
        with _opening:
            plugin.driver = plugin.driver or Connection(**plugin.login).open()
        return Database(plugin.driver, self.name, self.timeout, self.retry_seconds, was_reached=worker is None)


def _plugin_with(connection: Connection) -> distributed.WorkerPlugin:
    """Workers that join later get it too. It uses no class of ours, because Dask logs what it cannot unpickle."""
    plugin = distributed.WorkerPlugin()
    plugin.login = asdict(connection)
    plugin.driver = None
    return plugin


@contextmanager
def granted_access(client: distributed.Client, connection: Connection, database: Database) -> Iterator[Access]:
    """Give the workers the login, check that each reaches this very database, and take it back afterwards."""
    access = Access(f"happygraph-{uuid.uuid4().hex}", database.name, database.timeout, database.retry_seconds)
    try:
        client.register_plugin(_plugin_with(connection), name=access.plugin)
        own = database_id(database)
        for worker, found in sorted(client.run(_identity_on_worker, access, on_error="ignore").items()):
            if isinstance(found, HappygraphError):
                raise DatabaseError(f"On the worker {worker}: {found} The address must work from every worker.")
            if found != own:
                raise InputError(f"The worker {worker} reaches another database. Give an address that all share.")
        yield access
    finally:
        with suppress(OSError, ValueError):
            client.run(_close_driver, access, on_error="ignore")
            client.unregister_worker_plugin(access.plugin)


def _close_driver(access: Access, dask_worker: distributed.Worker) -> None:
    if (plugin := dask_worker.plugins.get(access.plugin)) and plugin.driver:
        plugin.driver.close()


def _identity_on_worker(access: Access, dask_worker: distributed.Worker) -> str | HappygraphError:
    try:
        return database_id(access.open(dask_worker))
    except HappygraphError as error:
        return error
