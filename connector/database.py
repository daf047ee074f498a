"""Transactions with a time-out, bounded retries and errors that explain themselves."""

import logging
import random
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

import neo4j
from neo4j import exceptions

from .. import cypher
from ..core.errors import HappygraphError, InputError
from .errors import DatabaseError, TransactionTooLargeError

Answer = TypeVar("Answer")
log = logging.getLogger("happygraph")

# The driver gives up on these, but a restart or a user's deletion causes them, and they pass.
PASSING = "Terminated", "LockClientStopped", "EntityNotFound", "DatabaseNotFound"
REFUSALS = {
    "Unauthorized": "Neo4j refused the user name or password. Check NEO4J_USERNAME and NEO4J_PASSWORD.",
    "AuthenticationRateLimit": "Neo4j refused after too many wrong passwords. Wait, and check NEO4J_PASSWORD.",
    "CredentialsExpired": "The password has expired. Set a new one in Neo4j first.",
    "DatabaseNotFound": "Neo4j has no database {database!r}. Check NEO4J_DATABASE or --database.",
    "ReadOnly": "Neo4j refused to write: the database is read-only. Use a writable one, or --dry-run.",
    "Forbidden": "Neo4j refused: {message} Use an account with that right.",
    "TransactionTimedOut": "A query took over {timeout:g} s. Raise --query-timeout, or choose fewer nodes.",
    "LockClientStopped": "A query waited {timeout:g} s for another client's lock, or was ended. See --query-timeout.",
}
# These can only come from text that the user wrote: --where and their own queries.
BAD_CYPHER = ("SyntaxError", "SemanticError", "ParameterMissing", "TypeError", "ArgumentError", "ArithmeticError")


class Database:
    """A unit of work may run more than once, so it must be idempotent and keep its counts to itself."""

    def __init__(
        self, driver: neo4j.Driver, name: str | None = None, timeout: float = 300, retry_seconds: float = 120
    ) -> None:
        self.driver = driver
        self.name = name
        self.timeout = timeout
        self.cancelled = threading.Event()  # Ends the retries of all threads.
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager()  # On a cluster, reads must see our writes.
        self.retry_seconds = 0.0  # A wrong address or name should fail at once.
        self.rows(cypher.internal("ping"))
        self.retry_seconds = retry_seconds

    def rows(self, query: str, /, write: bool = False, **parameters: Any) -> list[neo4j.Record]:
        return self.transact(lambda tx: list(tx.run(query, parameters)), write)

    def transact(self, work: Callable[[neo4j.Transaction], Answer], write: bool = False) -> Answer:
        """Run `work` in a transaction. Without `write`, the server refuses any change."""
        deadline = None
        pause = 0.05
        while True:
            try:
                return self._attempt(work, write)
            except (exceptions.Neo4jError, exceptions.DriverError, OSError) as error:
                deadline = deadline or time.monotonic() + self.retry_seconds
                if not _passes(error) or time.monotonic() >= deadline or self.cancelled.is_set():
                    raise self._explain(error) from None
                log.log(logging.WARNING if pause > 1 else logging.DEBUG, "Retrying after: %s", _message(error))
            self.cancelled.wait(pause * random.uniform(0.5, 1.5))
            pause = min(2 * pause, 4)

    def _attempt(self, work: Callable[[neo4j.Transaction], Answer], write: bool) -> Answer:
        with (
            self.driver.session(
                database=self.name,
                default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
                bookmark_manager=self._bookmarks,
                notifications_min_severity="OFF",
                fetch_size=20_000,
            ) as session,
            session.begin_transaction(metadata={"app": "happygraph"}, timeout=self.timeout) as tx,
        ):
            return work(tx)

    def _explain(self, error: Exception) -> HappygraphError:
        code = _code(error)
        message = _message(error)
        if not code:
            return DatabaseError(f"Cannot reach Neo4j: {message} Check that it runs, and NEO4J_URI or --uri.")
        if "Memory" in code:
            return TransactionTooLargeError(f"Neo4j ran out of memory: {message} Raise its limit.")
        if code.endswith("AccessMode"):
            return InputError("Your query tries to write, but it is run read-only. Remove the part that writes.")
        if code.endswith(BAD_CYPHER):
            return InputError(f"Neo4j rejected the Cypher: {message} Check --where, --node-query and --link-query.")
        for part, text in REFUSALS.items():
            if part in code or (part == "ReadOnly" and "read-only" in message):
                return DatabaseError(text.format(database=self.name, message=message, timeout=self.timeout))
        return DatabaseError(f"Neo4j failed with {code}: {message}")


def _code(error: Exception) -> str:
    return error.code or "" if isinstance(error, exceptions.Neo4jError) else ""


def _message(error: Exception) -> str:
    text = error.message if isinstance(error, exceptions.Neo4jError) else str(error)
    return (text or type(error).__name__).partition("\n")[0].partition(" (line ")[0][:300].rstrip(":. ") + "."


def _passes(error: Exception) -> bool:
    """Say whether a retry can help. An unanswered commit counts, because all our writes are idempotent."""
    code = _code(error)
    if not code:
        lost = (exceptions.ServiceUnavailable, exceptions.SessionExpired, exceptions.ConnectionPoolError, OSError)
        return isinstance(error, lost)
    if "Memory" in code or "ReadOnly" in code:
        return False
    return code.startswith(("Neo.TransientError", "Neo.DatabaseError")) or code.endswith((*PASSING, "NotALeader"))
