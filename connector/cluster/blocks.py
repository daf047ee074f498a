"""Mapping a function over blocks with Dask. Any worker can take any block, so workers may come and go."""

import pickle
import threading
import uuid
import zlib
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import metadata
from typing import Any, TypeVar

from ...core.errors import InputError
from ..database import Database
from ..errors import DatabaseError
from ..executor import BlockMap
from ..read.ranges import IdRange
from .access import Access
from .client import distributed
from .watch import WorkerWatch
from .workers import LOST, TRIES, workers_dying

Answer = TypeVar("Answer")
BLOCKS_A_THREAD = 2  # So that none waits for the client between two.
_unpacking = threading.Lock()


@contextmanager
def sharing_on(client: distributed.Client, access: Access, shared: Any) -> Iterator[BlockMap]:
    """`shared` travels in a plugin, which the scheduler also hands to workers that join later."""
    plugin = distributed.WorkerPlugin()
    plugin.version = metadata.version("happygraph")
    plugin.packed = zlib.compress(
        pickle.dumps(shared, pickle.HIGHEST_PROTOCOL), 1
    )  # Most of a model's cells are empty.
    name = f"happygraph-{uuid.uuid4().hex}"

    def map_blocks(
        function: Callable[[Database, Any, IdRange], Answer], blocks: Sequence[IdRange]
    ) -> Generator[tuple[int, Answer], None, None]:
        def submit(place: int) -> Any:
            key = f"happygraph_{function.__name__}-{uuid.uuid4().hex}"
            return client.submit(_on_block, access, name, function, *blocks[place], key=key)

        return _as_they_end(client, submit, len(blocks))

    try:
        with suppress(*LOST):  # A worker that dies meanwhile gets it when it is back.
            client.register_plugin(plugin, name=name)
        yield map_blocks
    finally:
        with suppress(OSError, ValueError):
            client.unregister_worker_plugin(name)


def _as_they_end(
    client: distributed.Client, submit: Callable[[int], Any], count: int
) -> Generator[tuple[int, Any], None, None]:
    watch = WorkerWatch(client)
    waiting = deque(range(count))
    running: dict[Any, int] = {}
    failures: Counter[int] = Counter()
    has_news = threading.Event()
    try:
        while waiting or running:
            room = BLOCKS_A_THREAD * max(sum(client.nthreads().values()), 1)
            while waiting and len(running) < room:
                place = waiting.popleft()
                running[future := submit(place)] = place
                future.add_done_callback(lambda _: has_news.set())
            has_news.wait(1)
            has_news.clear()
            if not (ended := [future for future in running if future.done() and future.status != "lost"]):
                watch.check()
            for future in ended:
                place = running.pop(future)
                try:
                    answer = future.result()
                except (DatabaseError, *LOST) as error:  # Another worker may well reach Neo4j.
                    failures[place] += 1
                    if failures[place] == (2 if isinstance(error, DatabaseError) else TRIES):
                        raise (error if isinstance(error, DatabaseError) else workers_dying()) from None
                    waiting.appendleft(place)
                else:
                    watch.note_progress()
                    yield place, answer
    finally:
        with suppress(OSError):
            client.cancel(list(running))


def _on_block(access: Access, name: str, function: Callable[..., Answer], start: int, stop: int, nodes: int) -> Answer:
    worker = distributed.get_worker()
    plugin: Any = worker.plugins[name]
    if plugin.version != (own := metadata.version("happygraph")):
        raise InputError(
            f"The worker {worker.address} has happygraph {own}, and this is {plugin.version}. Install the same version "
            "everywhere."
        )
    with _unpacking:
        if plugin.packed:
            plugin.shared, plugin.packed = pickle.loads(zlib.decompress(plugin.packed)), None
    return function(access.open(), plugin.shared, IdRange(start, stop, nodes))
