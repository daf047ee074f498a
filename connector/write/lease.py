"""One run of a job at a time, across machines: a lease on the job's node that lapses unless renewed."""

import logging
import os
import socket
import threading
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import neo4j
import psutil

from ... import cypher
from ...core.errors import HappygraphError
from ...core.flags import flag
from ..database import Database
from ..errors import DatabaseError, JobRunningError
from ..records import FORMAT_VERSION, check_format, find_job, list_jobs


class Permit:
    """What any process needs to write under a run's lease."""

    def __init__(self, database: Database, parameters: dict[str, Any]) -> None:
        self.database = database
        self.parameters = parameters


class Lease(Permit):
    """Holds the job from entering to leaving. `job` is its node as it stood when the lease was taken."""

    def __init__(
        self, database: Database, name: str, prefix: str, value_property: str, seconds: float, run: str | None = None
    ) -> None:
        self.name = name
        self.seconds = seconds
        parameters = {
            "job": name,
            "run": run or uuid.uuid4().hex,
            "seconds": seconds,
            "prefix": prefix,
            "property": value_property,
            "format_version": FORMAT_VERSION,
        }
        super().__init__(database, parameters)
        self.job: dict[str, Any] = {}
        self._released = threading.Event()

    def __enter__(self) -> Self:
        if not find_job(self.database, self.name):
            self._make_names_unique()
        self.job = self.database.transact(self._take, write=True)
        threading.Thread(target=self._keep_alive, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._released.set()
        try:
            self.run("release_lease")
        except DatabaseError:
            logging.getLogger("happygraph").warning("Could not release the job. It frees itself in %g s.", self.seconds)

    def run(self, query: str, **parameters: Any) -> None:
        self.database.rows(cypher.internal(query), write=True, **self.parameters, **parameters)

    def confirm(self, tx: neo4j.Transaction) -> None:
        confirm_lease(tx, self.parameters)

    def check(self) -> None:
        """Raise if the lease was lost. A run with nothing to write has not asked yet."""
        self.database.transact(self.confirm, write=True)

    def forget_job(self) -> list[str]:
        """Delete the job's node and records, and after the last job the constraint too. Return what is left."""
        self._released.set()
        self.run("delete_job")
        try:
            if not list_jobs(self.database):
                self.run("drop_job_constraint")
        except DatabaseError as error:
            statement = cypher.internal("drop_job_constraint").strip()
            return [f"The constraint on job names is left. {error} An administrator can run: {statement}"]
        return []

    def _make_names_unique(self) -> None:
        try:
            self.database.rows(cypher.internal("create_job_constraint"), write=True)
        except DatabaseError:
            # Another run may just have made it, or an administrator did for an account that may not.
            if ("HappygraphJob", "name") not in map(tuple, self.database.rows(cypher.internal("unique_keys"))):
                raise

    def _take(self, tx: neo4j.Transaction) -> dict[str, Any]:
        job: dict[str, Any] = tx.run(cypher.internal("lock_job"), self.parameters).single(strict=True)[0]
        check_format(job)
        if job["held"] and job["lease_run"] != self.parameters["run"] and not _has_died(job["lease_holder"]):
            raise JobRunningError(
                f"The job {self.name!r} is already running on {job['lease_holder'].split()[0]}. Try again when "
                f"it has finished; if it died, its lease ends at {job['lease_expires'].to_native():%H:%M:%S %Z}."
            )
        tx.run(cypher.internal("take_lease"), self.parameters, holder=f"{_machine()} {os.getpid()}").consume()
        return job

    def _keep_alive(self) -> None:
        while not self._released.wait(self.seconds / 4):
            with suppress(HappygraphError):  # The next write reports it.
                self.check()


def confirm_lease(tx: neo4j.Transaction, parameters: dict[str, Any]) -> None:
    """End a write with this: it raises, and so rolls the write back, if the lease was lost."""
    if not tx.run(cypher.internal("renew_lease"), parameters).single(strict=True)[0]:
        raise JobRunningError(
            f"This run lost its lease on the job {parameters['job']!r} to another, and stopped writing. "
            f"If that happens often, raise {flag('lease_seconds')}."
        )


def _machine() -> str:
    """Name the space in which process ids mean the same. Containers may share a host name, but not this."""
    boot = Path("/proc/sys/kernel/random/boot_id")
    processes = Path("/proc/self/ns/pid")
    place = f"{boot.read_text().strip()}/{processes.stat().st_ino}" if boot.exists() else str(uuid.getnode())
    return f"{socket.gethostname()} {place}"


def _has_died(holder: str) -> bool:
    """On the holder's own machine there is no need to wait for its lease to lapse."""
    machine, _, process = holder.rpartition(" ")
    try:
        return machine == _machine() and psutil.Process(int(process)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
