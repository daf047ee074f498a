"""A local Neo4j for the demo, the tests and users' own work. It listens on loopback and reports no usage."""

import os
import re
import secrets
import socket
import subprocess
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Self

import neo4j

from ... import cypher
from ...core.errors import InputError
from ...core.progress import progress
from ..connection import Connection, find_connection
from ..errors import DatabaseError
from .runtimes import DEFAULT_VERSION, docker_command, docker_runs, is_calendar_release, java_command

START_SECONDS = 300
STOP_SECONDS = 120
SETTINGS = {
    "server.http.enabled": "false",
    "server.https.enabled": "false",
    "dbms.usage_report.enabled": "false",
    "client.allow_telemetry": "false",
    "server.memory.pagecache.size": "512m",
}
CALENDAR_SETTINGS = {
    "dbms.fleet_manager.enabled": "false",
    "server.fleet_discovery.enabled": "false",  # It broadcasts on the local network.
    "db.query.default_language": "CYPHER_25",  # As in the packaged server.
}


def quiet_settings(version: str) -> dict[str, str]:
    return SETTINGS | (CALENDAR_SETTINGS if is_calendar_release(version) else {})


class LocalServer:
    """Keeps its data in `home`, and its address and generated password in `home/neo4j.env`."""

    def __init__(
        self,
        home: Path,
        port: int = 0,
        version: str = DEFAULT_VERSION,
        settings: Mapping[str, str] | None = None,
        heap: str = "2g",
    ) -> None:
        if not re.fullmatch(r"\d+\.\d+\.\d+", version):
            raise InputError(f"{version!r} is not a Neo4j version. Give all three parts, as in {DEFAULT_VERSION}.")
        if not re.fullmatch(r"[1-9]\d*[kmgt]?", heap, re.IGNORECASE):
            raise InputError(f"--heap is {heap!r}, but must be a size such as 512m or 4g.")
        self.home = home.resolve()
        self.version = version
        self.heap = heap
        self.settings = quiet_settings(version) | dict(settings or {})
        self.port = free_port(port)
        _claim_folder(self.home)
        self.env_file = self.home / "neo4j.env"
        self.log_file = self.home / "server.log"
        password = find_connection(self.env_file).password if self.env_file.exists() else secrets.token_hex(12)
        self.connection = Connection(f"bolt://127.0.0.1:{self.port}", "neo4j", password, "neo4j")
        self.process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self) -> None:
        progress("Starting Neo4j")
        if docker_runs():
            command = docker_command(self.version, self.home, self.port, self.settings, self.heap)
        else:
            command = java_command(self.version, self.home, self.port, self.settings, self.heap)
        if not self.env_file.exists():
            self._write_env_file()  # Before the password is set, so that it cannot be lost.
        with self.log_file.open("wb") as log:
            # In a session of its own, so that Ctrl-C reaches us and we stop it in good order.
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
            )
        try:
            self._await_start(self.process)
            self._set_first_password()
            self._write_env_file()
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        if self.process:
            self.process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(STOP_SECONDS)
            self.process.kill()
            self.process = None

    def _write_env_file(self) -> None:
        with os.fdopen(os.open(self.env_file, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w") as file:
            file.writelines(f"NEO4J_{name.upper()}={value}\n" for name, value in vars(self.connection).items())

    def _await_start(self, process: "subprocess.Popen[bytes]") -> None:
        deadline = time.monotonic() + START_SECONDS
        while b"Started." not in self.log_file.read_bytes():
            if process.poll() is not None or time.monotonic() > deadline:
                hint = " Is another server using this folder?" if process.poll() in (1, 2) else ""
                raise DatabaseError(f"Neo4j did not start.{hint} Its log is {self.log_file}.")
            time.sleep(0.1)

    def _set_first_password(self) -> None:
        with Connection(self.connection.uri, "neo4j", "neo4j").open() as driver, suppress(neo4j.exceptions.AuthError):
            driver.execute_query(
                cypher.internal("set_first_password"), password=self.connection.password, database_="system"
            )


def _claim_folder(home: Path) -> None:
    """Use only a folder that is empty or ours, because files in it are overwritten."""
    marker = home / ".happygraph"
    try:
        home.mkdir(parents=True, exist_ok=True)
        if not marker.exists() and any(home.iterdir()):
            raise InputError(f"{home} already holds other files. Give --data a new or empty folder.")
        marker.touch()
    except OSError as error:
        raise InputError(f"Cannot use {home}: {error.strerror}. Give --data another folder.") from None


def free_port(port: int = 0) -> int:
    """Return `port` if it is free, or any free port for 0."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, os.name == "posix")
        try:
            probe.bind(("127.0.0.1", port))
        except (OSError, OverflowError):
            raise InputError(f"Port {port} is in use or not allowed. Choose another with --port.") from None
        return int(probe.getsockname()[1])
