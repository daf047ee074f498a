"""Reaching a cluster, or starting one on this machine, and checking that it can do the work."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import metadata
from typing import Any

from ...core.compiled import CORES
from ...core.errors import InputError
from ..errors import DatabaseError

try:
    import dask
    import distributed as distributed  # The other modules take it from here, behind the same error.
except ImportError:
    raise InputError("--cluster needs Dask. Install happygraph with its extra: pip install '.[cluster]'.") from None

CONNECT_SECONDS = 10
WORKER_SECONDS = 120  # How long to wait for a cluster to have a worker, or for a paused one to go on.
LOCAL_SETTINGS = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    # By default Dask gives a worker up for good if it is away 15 s after a death, even while it restarts.
    "distributed.deploy.lost-worker-timeout": "365d",
}


@contextmanager
def local_cluster(workers: int = max(CORES, 2), **options: Any) -> Iterator[distributed.LocalCluster]:
    """Start worker processes that listen on loopback only, serve no dashboard, and are restarted if they die."""
    with (
        dask.config.set(LOCAL_SETTINGS),  # Dask reads some of these while it runs.
        distributed.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # Dask opens this port even with nothing to serve.
            silence_logs=logging.CRITICAL,
            **{"memory_limit": 0, **options},
        ) as cluster,
    ):
        yield cluster


@contextmanager
def open_client(cluster: "str | distributed.Client") -> Iterator[distributed.Client]:
    """A client that the caller made stays open."""
    with ExitStack() as stack:
        if isinstance(cluster, distributed.Client):
            client = cluster
        elif cluster == "local":
            client = stack.enter_context(
                distributed.Client(stack.enter_context(local_cluster()), set_as_default=False, direct_to_workers=True)
            )
        else:
            client = stack.enter_context(_connect(cluster))
        try:
            check_versions(client, live_workers(client))
            yield client
        except OSError as error:
            raise DatabaseError(f"Lost the Dask scheduler ({type(error).__name__}). Check it, and run again.") from None


def _connect(address: object) -> distributed.Client:
    advice = "Give --cluster one such as tcp://HOST:8786 or tls://HOST:8786, or local."
    if not isinstance(address, str) or "@" in address:
        raise InputError(f"That is not the address of a Dask scheduler. {advice}")
    try:
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise DatabaseError(f"Cannot reach a Dask scheduler at {address}. Check that it runs, and --cluster.") from None
    except (ValueError, TypeError) as error:
        raise InputError(f"Cannot use {address!r} as a Dask scheduler: {error}. {advice}") from None


def live_workers(client: distributed.Client) -> list[str]:
    try:
        if not (workers := client.nthreads()):
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
    except TimeoutError:
        raise DatabaseError(f"The Dask cluster has had no worker for {WORKER_SECONDS} s. Start some.") from None
    return sorted(workers or client.nthreads())


def check_versions(client: distributed.Client, workers: list[str]) -> None:
    """Ask with a function that every Python has: ours may be what a worker lacks."""
    own = metadata.version("happygraph")
    found = client.run(metadata.version, "happygraph", workers=workers, on_error="return")
    try:
        found["scheduler"] = client.run_on_scheduler(metadata.version, "happygraph")
    except ImportError as error:
        found["scheduler"] = error
    for name, version in sorted(found.items()):
        if version != own and not isinstance(version, OSError):  # A worker that has just died is no fault.
            place = "The Dask scheduler" if name == "scheduler" else f"The worker {name}"
            has = f"happygraph {version}" if isinstance(version, str) else "no happygraph"
            raise InputError(f"{place} has {has}, and this is {own}. Install the same version everywhere.")
