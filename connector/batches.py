"""Work on many rows in batches that overlap, and that shrink until the server has the memory for them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from ..core.progress import progress
from ..core.threads import Threads
from .database import Database, shrinkable
from .errors import MemoryPoolFullError, TransactionTooLargeError

Answer = TypeVar("Answer")
READ_BATCH = 25_000
WRITE_BATCH = 10_000
SUCCESSES_TO_GROW = 2
PAUSE_FOR_THE_POOL = 0.25


class _BatchSize:
    """Halves when the server is short of memory. It grows back if others may have caused that."""

    def __init__(self, largest: int) -> None:
        self.largest = largest
        self.now = largest
        self.successes = 0

    def succeeded(self) -> None:
        self.successes += 1
        if self.successes >= SUCCESSES_TO_GROW:
            self.now = min(2 * self.now, self.largest)
            self.successes = 0

    def failed(self, size: int, for_good: bool) -> None:
        self.now = min(self.now, size // 2)
        self.successes = 0
        if for_good:
            self.largest = min(self.largest, size // 2)


def in_batches(
    database: Database, stage: str, count: int, size: int, work: Callable[[slice], Answer], threads: int = 2
) -> list[Answer]:
    """Call `work` on slices that cover `range(count)`, and return its answers in order."""
    batch_size = _BatchSize(size)

    def run(first: int) -> list[Answer]:
        answers = []
        start = first
        end = min(first + size, count)
        while start < end and not database.cancelled.is_set():
            progress(stage, start, count)
            stop = min(start + batch_size.now, end)
            try:
                with shrinkable(stop - start > 1):
                    answers.append(work(slice(start, stop)))
                batch_size.succeeded()
                start = stop
            except TransactionTooLargeError as error:
                if stop - start == 1:
                    raise
                is_shared = isinstance(error, MemoryPoolFullError)
                batch_size.failed(stop - start, for_good=not is_shared)
                database.cancelled.wait(PAUSE_FOR_THE_POOL * is_shared)
        return answers

    with query_threads(database, threads) as pool:
        return [answer for answers in pool.map(run, range(0, count, size)) for answer in answers]


@contextmanager
def query_threads(database: Database, count: int) -> Iterator[Threads]:
    """Yield threads whose retries end as soon as the caller fails or is interrupted."""
    try:
        with Threads(count) as pool:
            try:
                yield pool
            except BaseException:
                database.cancelled.set()
                raise
    finally:
        database.cancelled.clear()  # Closing the run's record and its lease deserves retries again.


def read_columns(database: Database, selection: str, columns: Sequence[str], **parameters: Any) -> list[list[Any]]:
    """Return a list for each expression, none of which may be null, over all rows of `selection`."""
    try:
        collected = ", ".join(f"collect({column}) AS c{place}" for place, column in enumerate(columns))
        with shrinkable():
            return list(database.rows(f"{selection}\nRETURN {collected}", **parameters)[0])
    except TransactionTooLargeError:
        # One record a row is many times slower, but needs no memory on the server.
        streamed = ", ".join(f"{column} AS c{place}" for place, column in enumerate(columns))
        rows = database.rows(f"{selection}\nRETURN {streamed}", **parameters)
        return [[row[place] for row in rows] for place in range(len(columns))]
