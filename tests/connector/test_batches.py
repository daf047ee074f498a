import threading
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.connector.batches import in_batches
from happygraph.connector.errors import TransactionTooLargeError


def run(count, size, work):
    database = SimpleNamespace(cancelled=threading.Event())
    try:
        return in_batches(database, "Working", count, size, work)
    except TransactionTooLargeError:
        assert database.cancelled.is_set()
        raise


def taking_at_most(limit):
    def work(part):
        if part.stop - part.start > limit:
            raise TransactionTooLargeError
        return list(range(part.start, part.stop))

    return work


@given(st.integers(0, 200), st.integers(1, 50), st.integers(1, 60))
def test_every_row_is_worked_on_once_and_answers_keep_their_order(count, size, limit):
    batches = run(count, size, taking_at_most(limit))
    assert [row for batch in batches for row in batch] == list(range(count))
    assert all(0 < len(batch) <= size for batch in batches)


def test_batches_shrink_no_further_than_they_must():
    assert {len(batch) for batch in run(128, 32, taking_at_most(10))} == {8}


def test_a_single_row_that_is_too_large_fails_and_cancels_the_other_threads():
    with pytest.raises(TransactionTooLargeError):
        run(10, 4, taking_at_most(0))
