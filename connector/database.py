"""Transactions with a time-out and bounded retries."""

import logging
import random
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from typing import Any, TypeVar

import neo4j
from neo4j import exceptions

from .. import cypher
from .failures import Failure

Answer = TypeVar("Answer")
log = logging.getLogger("happygraph")

INTERNAL_FAILURES = 5  # Of one transaction. Their pauses add up to about a second.
_can_shrink = ContextVar("can_shrink", default=False)


def can_shrink() -> bool:
    return _can_shrink.get()


@contextmanager
def shrinkable(allowed: bool = True) -> Iterator[None]:
    """Within this, a full memory pool is not waited for: the caller will try again with less."""
    token = _can_shrink.set(allowed)
    try:
        yield
    finally:
        _can_shrink.reset(token)


class Database:
    """A unit of work may run more than once, so it must be idempotent and keep its counts to itself."""

    def __init__(
        self,
        driver: neo4j.Driver,
        name: str | None = None,
        timeout: float = 300,
        retry_seconds: float = 120,
        was_reached: bool = False,
    ) -> None:
        self.driver = driver
        self.name = name
        self.timeout = timeout
        self.retry_seconds = retry_seconds
        self.cancelled = threading.Event()  # Ends the retries of all threads.
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager()  # On a cluster, reads must see our writes.
        self._was_reached = was_reached  # A wrong address or name should fail at once.
        self.rows(cypher.internal("ping"))
        self._was_reached = True

    def apart(self) -> "Database":
        """Return the same database for work whose failure must not cut other work short."""
        own = copy(self)
        own.cancelled = threading.Event()
        return own

    def rows(self, query: str, /, write: bool = False, **parameters: Any) -> list[neo4j.Record]:
        return self.transact(lambda tx: list(tx.run(query, parameters)), write)

    def transact(self, work: Callable[[neo4j.Transaction], Answer], write: bool = False) -> Answer:
        """Run `work` in a transaction. Without `write`, the server refuses any change."""
        deadline = None
        pause = 0.05
        internal_failures = 0
        while True:
            try:
                return self._attempt(work, write)
            except (exceptions.Neo4jError, exceptions.DriverError, OSError) as error:
                failure = Failure(error)
            deadline = deadline or time.monotonic() + self.retry_seconds
            internal_failures += failure.is_internal
            is_over = time.monotonic() >= deadline or internal_failures == INTERNAL_FAILURES or self.cancelled.is_set()
            if is_over or not self._is_worth_retrying(failure):
                raise failure.explained(self.name, self.timeout)
            level = logging.WARNING if pause > 1 else logging.DEBUG
            log.log(level, "Retrying after: %s", failure.summary, extra={"event": "retry"})
            self.cancelled.wait(pause * random.uniform(0.5, 1.5))
            pause = min(2 * pause, 4)

    def _is_worth_retrying(self, failure: Failure) -> bool:
        is_wrong_address = not self._was_reached and (not failure.code or failure.code.endswith("DatabaseNotFound"))
        return failure.may_pass and not is_wrong_address and not (failure.lacks_memory and can_shrink())

    def _attempt(self, work: Callable[[neo4j.Transaction], Answer], write: bool) -> Answer:
        with self.driver.session(
            database=self.name,
            default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
            bookmark_manager=self._bookmarks,
            notifications_min_severity="OFF",
            fetch_size=20_000,
        ) as session:
            # The session rolls back, and not a `with tx`. After a failure that would use a connection which another
            # thread may have taken from the pool, and hide the cause behind an error of its own.
            tx = session.begin_transaction(metadata={"app": "happygraph"}, timeout=self.timeout)
            answer = work(tx)
            tx.commit()
            return answer
