import threading
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.connector import batches
from happygraph.connector.batches import in_batches
from happygraph.connector.errors import MemoryPoolFullError, TransactionTooLargeError


def run(count, size, work):
    database = SimpleNamespace(cancelled=threading.Event())
    try:
        return in_batches(database, "Working", count, size, work)
    except TransactionTooLargeError:
        assert not database.cancelled.is_set()  # The run's record is still to be closed.
        raise


def taking_at_most(limit):
    def work(part):
        if part.stop - part.start > limit:
            raise TransactionTooLargeError
        return list(range(part.start, part.stop))

    return work


@given(st.integers(0, 200), st.integers(1, 50), st.integers(1, 60))
def test_every_row_is_worked_on_once_and_answers_keep_their_order(count, size, limit):
    done = run(count, size, taking_at_most(limit))
    assert [row for batch in done for row in batch] == list(range(count))
    assert all(0 < len(batch) <= size for batch in done)


def test_batches_shrink_no_further_than_they_must():
    assert {len(batch) for batch in run(128, 32, taking_at_most(10))} == {8}


def test_a_single_row_that_is_too_large_fails():
    with pytest.raises(TransactionTooLargeError):
        run(10, 4, taking_at_most(0))


def test_batches_grow_back_once_others_have_freed_the_pool(monkeypatch):
    monkeypatch.setattr(batches, "PAUSE_FOR_THE_POOL", 0)
    refusals = [MemoryPoolFullError] * 4

    def work(part):
        if refusals:
            raise refusals.pop()
        return part.stop - part.start

    sizes = run(640, 32, work)
    assert (min(sizes) <= 8, sizes[-1]) == (True, 32)
