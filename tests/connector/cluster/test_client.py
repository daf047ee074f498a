"""Clusters that shrink, grow, or are set up otherwise than the client expects."""

import gc
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import dask
import distributed
import pytest

import happygraph
from happygraph.connector.cluster import client as cluster_client
from happygraph.connector.cluster.client import local_cluster, open_client
from happygraph.connector.cluster.workers import DaskWorkers
from happygraph.connector.database import Database
from happygraph.connector.read import preflight
from happygraph.connector.read.nodes import node_ids
from happygraph.pipeline.jobs.selection import selection_of
from support.graphs import papers_with_own_phrases

IN_THREADS = {"processes": False, "protocol": "tcp://"}


def test_a_task_is_repeated_when_its_worker_is_retired(monkeypatch):
    with local_cluster(2, **IN_THREADS) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        send = DaskWorkers._send
        retired = []

        def send_and_retire(self, sealed, worker):
            sent = send(self, sealed, worker)
            retired.extend([] if retired else client.retire_workers([worker]))
            return sent

        monkeypatch.setattr(DaskWorkers, "_send", send_and_retire)
        answer = ThreadPoolExecutor(1).submit(DaskWorkers(client).run, abs, [(-1,)])
        assert (answer.result(timeout=120), len(retired)) == ([1], 1)


def test_a_cluster_that_scales_from_zero_works(monkeypatch):
    monkeypatch.setattr(cluster_client, "WORKER_SECONDS", 60)
    with local_cluster(0, **IN_THREADS) as cluster:
        cluster.adapt(minimum=0, maximum=1, interval="100ms", wait_count=1)
        with distributed.Client(cluster, set_as_default=False) as own, open_client(own) as client:
            time.sleep(1)  # Long enough to be scaled down again.
            assert DaskWorkers(client).run(abs, [(-1,)]) == [1]


def tls_settings(security):
    Path("cert.pem").write_text(security.tls_client_cert)
    Path("key.pem").write_text(security.tls_client_key)
    files = {"ca-file": "cert.pem", "client.cert": "cert.pem", "client.key": "key.pem"}
    return {f"distributed.comm.tls.{name}": path for name, path in files.items()}


def refusal(address, settings):
    with dask.config.set(settings), pytest.raises(happygraph.HappygraphError) as caught, open_client(address):
        pass
    return str(caught.value)


def test_tls_works_and_each_fault_in_its_set_up_is_named(monkeypatch):
    security = distributed.Security.temporary()
    with local_cluster(1, processes=False, security=security, protocol="tls://") as cluster:
        address = cluster.scheduler_address
        settings = tls_settings(security)
        with dask.config.set(settings), open_client(address) as client:
            assert DaskWorkers(client).run(abs, [(-1,)]) == [1]
        monkeypatch.setattr(cluster_client, "CONNECT_SECONDS", 2)
        plain = address.replace("tls:", "tcp:")
        assert "DASK_DISTRIBUTED__COMM__TLS__CA_FILE" in refusal(address, {})
        assert "Cannot read gone.pem" in refusal(address, settings | {"distributed.comm.tls.client.key": "gone.pem"})
        assert "require-encryption" in refusal(plain, {"distributed.comm.require-encryption": True})
        assert "it needs TLS" in refusal(plain, {})
        assert "TLS certificate" in refusal(address, tls_settings(distributed.Security.temporary()))


def test_a_scheduler_that_speaks_otherwise_is_not_called_unreachable(monkeypatch):
    def hang_up(server):
        for _ in range(200):
            try:
                server.accept()[0].close()
            except OSError:
                return

    monkeypatch.setattr(cluster_client, "CONNECT_SECONDS", 1)
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=hang_up, args=[server], daemon=True).start()
        assert "another version of Dask" in refusal(f"tcp://127.0.0.1:{server.getsockname()[1]}", {})


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_an_older_scheduler_is_named_and_leaves_no_client_that_hangs():
    with local_cluster(0, **IN_THREADS) as cluster:
        cluster.scheduler.handlers["identity"] = lambda: None  # As in 2024, when it took no arguments.
        assert "Install the same version of Dask" in refusal(cluster.scheduler_address, {})
        gc.collect()


def test_the_client_s_memory_allows_for_lists_and_telling_words(db, monkeypatch):
    db.add(papers_with_own_phrases(20)[0])
    selection = selection_of(happygraph.Job(label="Paper", text="title"))
    database = Database(db.driver, None, 60, 60)
    ids = node_ids(database, selection.nodes()).repeat(20_000)
    monkeypatch.setattr(preflight, "available_memory", lambda: 0)
    with pytest.raises(happygraph.SafetyStopError, match=r"400,000 nodes .* need about 1\.[2-7] GB"):
        preflight.check_client_memory(database, selection, ids)
