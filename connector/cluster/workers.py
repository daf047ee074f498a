"""Mapping functions over shards with Dask."""

import uuid
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from itertools import count
from typing import Any, TypeVar

from ...core.heap import trim_heap
from ...core.shards import Calls
from ..errors import DatabaseError
from .client import distributed, live_workers
from .watch import WorkerWatch

Answer = TypeVar("Answer")
TRIES = 5
LOST = CancelledError, distributed.KilledWorker, distributed.comm.CommClosedError, ConnectionError, TimeoutError


class _Sealed:
    """Dask neither searches this for tasks, nor prints it in a log."""

    def __init__(self, content: Any) -> None:
        self.content = content


class DaskWorkers:
    """Kept answers have a recipe, so Dask makes them again if their worker dies. Other calls are simply repeated."""

    def __init__(self, client: distributed.Client) -> None:
        self.client = client
        self._turn = count()
        self._watch = WorkerWatch(client)

    def keep(self, function: Callable[..., Any], calls: Calls, shared: tuple[Any, ...] = ()) -> list[Any]:
        # Dask advises scattering large arguments, but what is scattered has no recipe.
        with warnings.catch_warnings(action="ignore"):
            common = self.client.submit(_unchanged, _Sealed((function, shared)), key=_key("arguments"))
            handles = [
                self.client.submit(
                    _call_with_recipe,
                    common,
                    _Sealed(_plain(call)),
                    *_handles(call),
                    key=_key(function.__name__),
                    workers=[home],
                    allow_other_workers=True,
                )
                for call, home in zip(calls, self._homes(calls), strict=True)
            ]
        self._await(handles)
        return handles

    def run(self, function: Callable[..., Answer], calls: Calls, shared: tuple[Any, ...] = ()) -> list[Answer]:
        answers: dict[int, Answer] = {}
        for _ in range(TRIES):
            places = [place for place in range(len(calls)) if place not in answers]
            homes = self._homes([calls[place] for place in places])
            futures = self._start(function, [calls[place] for place in places], homes, shared)
            for place, future, home in zip(places, futures, homes, strict=True):
                with suppress(*LOST):
                    if future is not None:
                        self._wait_for(future, home)
                        answers[place] = future.result().content
            if len(answers) == len(calls):
                return [answers[place] for place in range(len(calls))]
        raise workers_dying()

    def _start(
        self, function: Callable[..., Any], calls: Calls, homes: list[str], shared: tuple[Any, ...]
    ) -> list[Any]:
        """Send each worker its arguments once. If it dies they go with it, which cancels its calls."""
        futures = [None] * len(calls)
        for home in dict.fromkeys(homes):
            own = {place: _plain(call) for place, call in enumerate(calls) if homes[place] == home}
            if sent := self._send(_Sealed((function, shared, own)), home):
                for place in own:
                    arguments = sent, place, *_handles(calls[place])
                    futures[place] = self.client.submit(_call, *arguments, key=_key(function.__name__), workers=[home])
        return futures

    def _send(self, sealed: _Sealed, worker: str) -> Any:
        """Return a handle, or None if the worker is gone."""
        while True:
            try:
                return self.client.scatter(sealed, workers=[worker], hash=False, timeout=2)
            except TimeoutError:  # A paused worker takes nothing.
                if worker not in self._watch.check():
                    return None
            except (KeyError, OSError, *LOST):  # The scheduler raises the first for a worker that it no longer has.
                return None

    def _homes(self, calls: Calls) -> list[str]:
        """Return the worker that has each call's shard. Calls without one take turns."""
        handles = [handle for call in calls for handle in _handles(call)]
        self._await(handles)
        holders = self.client.who_has(handles) if handles else {}
        homes = [next((worker for handle in _handles(call) for worker in holders[handle.key]), None) for call in calls]
        workers = live_workers(self.client) if None in homes else []
        chosen = [home or workers[next(self._turn) % len(workers)] for home in homes]
        self._watch.admit(chosen)
        return chosen

    def _wait_for(self, future: Any, home: str | None = None) -> None:
        """A task that is pinned to its `home` would wait for ever once Dask has retired that worker."""
        while not future.done() or future.status == "lost":
            try:
                future.exception(timeout=1)
            except TimeoutError:
                workers = self._watch.check()
                if home and home not in workers and not future.done():
                    future.cancel()
                    raise CancelledError from None
        self._watch.note_progress()

    def _await(self, handles: list[Any]) -> None:
        for handle in handles:
            try:
                self._wait_for(handle)
                if handle.status != "finished":
                    self._watch.check()  # A worker on another version may be the cause.
                    handle.result()
            except (CancelledError, distributed.KilledWorker):
                raise workers_dying() from None


def workers_dying() -> DatabaseError:
    return DatabaseError("The cluster's workers keep dying, or its scheduler is gone. See their logs and memory.")


def _key(name: str) -> str:
    return f"happygraph_{name.strip('_<>')}-{uuid.uuid4().hex}"


def _handles(call: tuple[Any, ...]) -> list[Any]:
    """Handles come first in a call."""
    return [argument for argument in call if isinstance(argument, distributed.Future)]


def _plain(call: tuple[Any, ...]) -> tuple[Any, ...]:
    return call[len(_handles(call)) :]


def _unchanged(sealed: _Sealed) -> _Sealed:
    return sealed


def _call(sent: _Sealed, place: int, *kept: _Sealed) -> _Sealed:
    function, shared, own = sent.content
    return _Sealed(function(*(each.content for each in kept), *own[place], *shared))


def _call_with_recipe(common: _Sealed, own: _Sealed, *kept: _Sealed) -> _Sealed:
    function, shared = common.content
    answer = function(*(each.content for each in kept), *own.content, *shared)
    trim_heap()
    return _Sealed(answer)
