"""Watching the workers during a run: who has joined, and who is stuck."""

import time
from collections.abc import Iterable
from typing import Any

from ..errors import DatabaseError
from .client import WORKER_SECONDS, check_versions, distributed, live_workers


class WorkerWatch:
    def __init__(self, client: distributed.Client) -> None:
        self.client = client
        self._admitted: set[str] = set()
        self._paused_since: dict[str, float] = {}

    def admit(self, workers: Iterable[str]) -> None:
        """Check the version of those that are new."""
        if new := set(workers) - self._admitted:
            check_versions(self.client, sorted(new))
            self._admitted |= new

    def check(self) -> list[str]:
        """Return the live workers, or raise if waiting for them is of no use."""
        workers = live_workers(self.client)
        self.admit(workers)
        now = time.monotonic()
        paused = self.client.run_on_scheduler(_paused_and_idle)
        paused_since = {worker: self._paused_since.get(worker, now) for worker in paused}
        self._paused_since = paused_since
        for worker, since in paused_since.items():
            if now - since >= WORKER_SECONDS:
                raise DatabaseError(
                    f"Dask has paused the worker {worker} for {WORKER_SECONDS} s, as it does when memory is short. "
                    "Give the workers more memory, or add workers."
                )
        return workers

    def note_progress(self) -> None:
        self._paused_since = {}  # Another thread may be reading the old one.


def _paused_and_idle(dask_scheduler: Any) -> list[str]:
    """One that is still at work may free its memory when it is done."""
    workers = dask_scheduler.workers.values()
    return [worker.address for worker in workers if worker.status is distributed.Status.paused and not worker.executing]
