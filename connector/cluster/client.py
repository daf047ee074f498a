"""Reaching a cluster, or starting one on this machine, and checking that it can do the work."""

import logging
import os
import socket
import ssl
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import metadata
from typing import Any

from ...core.compiled import CORES
from ...core.errors import InputError
from ...core.flags import flag
from ..errors import DatabaseError

try:
    import dask
    import distributed as distributed  # The other modules take it from here, behind the same error.
except ImportError:
    raise InputError(
        f"{flag('cluster')} needs Dask. Install happygraph with its extra: pip install '.[cluster]'."
    ) from None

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
            # An adaptive cluster grows only for a waiting task, and keeps a worker only while that holds an answer.
            stack.callback(client.submit(int, pure=False).release)
            check_versions(client, live_workers(client))
            yield client
        except OSError as error:
            raise DatabaseError(f"Lost the Dask scheduler ({type(error).__name__}). Check it, and run again.") from None


class _Client(distributed.Client):  # type: ignore[misc]
    def __del__(self) -> None:
        """One that failed to start would hang here, trying to close. The others have been closed."""


def _connect(address: object) -> distributed.Client:
    advice = f"Give {flag('cluster')} one such as tcp://HOST:8786 or tls://HOST:8786, or local."
    if not isinstance(address, str) or "@" in address:
        raise InputError(f"That is not the address of a Dask scheduler. {advice}")
    is_tls = address.startswith("tls://")
    if is_tls:
        _check_certificates()
    elif dask.config.get("distributed.comm.require-encryption", False):
        raise InputError(f"Dask is set to require-encryption, so start the address with tls://, and not {address!r}.")
    try:
        return _Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise _not_reached(address, is_tls, error) from None
    except ValueError as error:
        raise InputError(f"Cannot use {address!r} as a Dask scheduler: {error}. {advice}") from None
    except Exception as error:  # Dask's protocol changes between releases, and then fails in many ways.
        raise _other_dask(address, error) from None


def _check_certificates() -> None:
    security = distributed.Security()
    named = {
        "CA_FILE": security.tls_ca_file,
        "CLIENT__CERT": security.tls_client_cert,
        "CLIENT__KEY": security.tls_client_key,
    }
    for name, path in named.items():
        setting = f"DASK_DISTRIBUTED__COMM__TLS__{name}"
        if not path and name != "CLIENT__KEY":  # The certificate's file may hold the key too.
            raise InputError(f"A tls:// address needs certificates. Name the file in {setting}, or in Dask's settings.")
        if path and "\n" not in path and not os.access(path, os.R_OK):
            raise InputError(f"Cannot read {path}, which Dask needs for TLS. Check {setting}, or Dask's settings.")
    try:
        security.get_connection_args("client")
    except ssl.SSLError as error:
        raise InputError(
            f"Dask's certificates for TLS cannot be used: {error}. Check the files, and the key."
        ) from None


def _not_reached(address: str, is_tls: bool, error: BaseException) -> DatabaseError:
    causes: list[BaseException] = [error]
    while (cause := causes[-1].__cause__ or causes[-1].__context__) and cause not in causes:
        causes.append(cause)
    if any("certificate" in str(cause).lower() for cause in causes):
        return DatabaseError(
            f"The Dask scheduler at {address} and this client do not accept each other's TLS certificate. "
            "Use one CA for both."
        )
    if not _listens(address):
        return DatabaseError(f"Cannot reach a Dask scheduler at {address}. Check that it runs, and {flag('cluster')}.")
    cause_of_tls = (
        "it does not use TLS, or refuses this client's certificate" if is_tls else "it needs TLS, with a tls:// address"
    )
    return DatabaseError(
        f"Something listens at {address}, but ends the handshake. Either {cause_of_tls}, or it has another "
        f"version of Dask than this one's {distributed.__version__}."
    )


def _listens(address: str) -> bool:
    try:
        socket.create_connection(distributed.comm.get_address_host_port(address), CONNECT_SECONDS).close()
    except (OSError, ValueError):
        return False
    return True


def _other_dask(address: str, error: BaseException) -> InputError:
    return InputError(
        f"The scheduler at {address} does not answer as Dask {distributed.__version__} expects "
        f"({type(error).__name__}). Install the same version of Dask everywhere."
    )


def live_workers(client: distributed.Client) -> list[str]:
    try:
        if not (workers := client.nthreads()):
            waiting_task = client.submit(int, pure=False)
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
            waiting_task.release()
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
