"""Work on many rows in batches that overlap, and that shrink until the server has the memory for them."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from ..core.progress import progress
from .database import Database
from .errors import TransactionTooLargeError

Answer = TypeVar("Answer")
READ_BATCH = 25_000
WRITE_BATCH = 10_000


def in_batches(
    database: Database, stage: str, count: int, size: int, work: Callable[[slice], Answer], threads: int = 2
) -> list[Answer]:
    """Call `work` on slices that cover `range(count)`, and return its answers in order."""
    affordable = size

    def run(first: int) -> list[Answer]:
        nonlocal affordable
        answers = []
        start = first
        end = min(first + size, count)
        while start < end:
            progress(stage, start, count)
            stop = min(start + affordable, end)
            try:
                answers.append(work(slice(start, stop)))
                start = stop
            except TransactionTooLargeError:
                if stop - start == 1:
                    raise
                affordable = min(affordable, (stop - start) // 2)
        return answers

    with ThreadPoolExecutor(threads) as pool:
        try:
            return [answer for answers in pool.map(run, range(0, count, size)) for answer in answers]
        except BaseException:
            database.cancelled.set()
            raise


def read_columns(database: Database, selection: str, columns: Sequence[str], **parameters: Any) -> list[list[Any]]:
    """Return a list for each expression, none of which may be null, over all rows of `selection`."""
    try:
        collected = ", ".join(f"collect({column}) AS c{place}" for place, column in enumerate(columns))
        return list(database.rows(f"{selection}\nRETURN {collected}", **parameters)[0])
    except TransactionTooLargeError:
        # One record a row is many times slower, but needs no memory on the server.
        streamed = ", ".join(f"{column} AS c{place}" for place, column in enumerate(columns))
        rows = database.rows(f"{selection}\nRETURN {streamed}", **parameters)
        return [[row[place] for row in rows] for place in range(len(columns))]
