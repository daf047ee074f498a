"""A streamed sync across hosts, with TLS, and one host cut off in the middle. It needs root, iproute2 and socat.

The hosts are network namespaces on a bridge that lies in one more, so no traffic touches this machine's own network.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import large
from commands import COMMAND
from measure import row, table

from happygraph.connector.database import Database
from happygraph.connector.server.local import LocalServer
from happygraph.pipeline.jobs.clear import clear

HOSTS = "head", "one", "two", "three"  # The first has the client and the scheduler, and the way to Neo4j.
HEAD = "10.213.0.1"
CUT_SECONDS = 40
WORKER_TTL = "20s"  # So that the scheduler gives the host up, and its blocks run twice.
RESULTS = """MATCH (n:Paper) RETURN n.id, n.keywords_predicted, n.keywords_confidence, n.keywords_happiness
ORDER BY n.id"""
DASK = str(Path(sys.executable).with_name("dask"))


def _space(host: str) -> str:
    return f"happygraph-{os.getpid()}-{host}"


def _ip(words: str) -> None:
    subprocess.run(["ip", *words.split()], check=True)


@contextmanager
def _network() -> Iterator[None]:
    switch = _space("switch")
    with ExitStack() as stack:
        for host in "switch", *HOSTS:
            _ip(f"netns add {_space(host)}")
            stack.callback(_ip, f"netns delete {_space(host)}")
        _ip(f"-n {switch} link add bridge0 up type bridge")
        for number, host in enumerate(HOSTS, 1):
            _ip(f"-n {switch} link add {host} type veth peer name eth0 netns {_space(host)}")
            _ip(f"-n {switch} link set {host} master bridge0 up")
            _ip(f"-n {_space(host)} address add 10.213.0.{number}/24 dev eth0")
            _ip(f"-n {_space(host)} link set eth0 up")
            _ip(f"-n {_space(host)} link set lo up")
        yield


def _tls_settings(folder: Path) -> dict[str, str]:
    from distributed import Security

    security = Security.temporary()
    (certificate := folder / "cert.pem").write_text(security.tls_client_cert)
    (key := folder / "key.pem").write_text(security.tls_client_key)
    settings = {
        "COMM__REQUIRE_ENCRYPTION": "true",
        "COMM__TLS__CA_FILE": certificate,
        "SCHEDULER__WORKER_TTL": WORKER_TTL,
    }
    for role in "CLIENT", "SCHEDULER", "WORKER":
        settings |= {f"COMM__TLS__{role}__CERT": certificate, f"COMM__TLS__{role}__KEY": key}
    return {f"DASK_DISTRIBUTED__{name}": str(value) for name, value in settings.items()}


def _sync_across(server: LocalServer, database: Database, folder: Path) -> tuple[float, dict[str, Any]]:
    env = os.environ | _tls_settings(folder)
    scheduler = f"tls://{HEAD}:8786"
    with _network(), ExitStack() as stack, (folder / "log").open("w") as log:

        def start(host: str | None, *words: object, **options: Any) -> subprocess.Popen[bytes]:
            within = ["ip", "netns", "exec", _space(host)] if host else []
            process = subprocess.Popen([*within, *map(str, words)], env=env, **{"stderr": log, **options})
            stack.callback(process.wait)
            stack.callback(process.terminate)
            return process

        # Neo4j listens on this machine's loopback only, so a socket file carries Bolt into the first host.
        start(None, "socat", f"UNIX-LISTEN:{folder}/bolt,fork", f"TCP:127.0.0.1:{server.port},nodelay")
        start("head", "socat", f"TCP-LISTEN:7687,bind={HEAD},fork,nodelay", f"UNIX:{folder}/bolt")
        start("head", DASK, "scheduler", "--host", scheduler, "--no-dashboard")
        for host in HOSTS[1:]:
            start(host, DASK, "worker", scheduler, "--nthreads", 1, "--no-dashboard", "--protocol", "tls")
        time.sleep(15)
        started = time.monotonic()
        login = "--env-file", server.env_file, "--uri", f"bolt://{HEAD}:7687"
        flags = *large.FLAGS, *login, "--cluster", scheduler, "--model-folder", folder, "--json"
        client = start("head", COMMAND, "sync", *flags, stdout=subprocess.PIPE, stderr=None)
        while client.poll() is None and not _is_under_way(database):
            time.sleep(0.2)
        _ip(f"-n {_space('switch')} link set two down")
        time.sleep(CUT_SECONDS)
        assert client.poll() is None or not client.returncode
        _ip(f"-n {_space('switch')} link set two up")
        out, _ = client.communicate(timeout=900)
        seconds = time.monotonic() - started
        time.sleep(15)  # For whatever the host that was cut off may still try to write.
        return seconds, json.loads(out)


def _is_under_way(database: Database) -> bool:
    [[progress]] = database.rows("OPTIONAL MATCH (j:HappygraphJob) RETURN j.stream_progress")
    return bool(progress) and json.loads(progress)["next_id"] > 0


def hosts(options: Namespace) -> None:
    papers = options.nodes // 20
    table(
        f"{papers:,} papers on three hosts, one cut off for {CUT_SECONDS} s", "seconds", "filled", "nodes that differ"
    )
    with large.loaded(papers) as (server, database), tempfile.TemporaryDirectory() as scratch:
        seconds, figures = _sync_across(server, database, Path(scratch))
        across = database.rows(RESULTS)
        clear(database, large.JOB)
        large.sync(server, "--stream", "--model-folder", scratch)
        differing = sum(ours != theirs for ours, theirs in zip(across, database.rows(RESULTS), strict=True))
        row(f"{seconds:.0f}", f"{figures['predicted']:,}", differing)
