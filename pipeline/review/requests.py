"""Letting the person's requests go first. Work in the background shares the interpreter and the database with them."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

AFTERWARDS = 0.05  # Seconds. One request mostly brings the next.


class Requests:
    def __init__(self) -> None:
        self._open = 0
        self._latest = time.monotonic()
        self._lock = threading.Lock()

    @contextmanager
    def one(self) -> Iterator[None]:
        with self._lock:
            self._open += 1
        try:
            yield
        finally:
            with self._lock:
                self._open -= 1
                self._latest = time.monotonic()

    def wait_for_a_pause(self) -> None:
        while self._open or time.monotonic() < self._latest + AFTERWARDS:
            time.sleep(AFTERWARDS / 5)
