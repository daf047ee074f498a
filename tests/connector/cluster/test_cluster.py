"""A real scheduler and two worker processes, against a real Neo4j."""

import itertools
import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial
from importlib import metadata

import dask
import distributed
import networkx as nx
import numpy as np
import psutil
import pytest

import happygraph
from happygraph.connector.cluster import client as cluster_client
from happygraph.connector.cluster import pull as cluster_pull
from happygraph.connector.cluster import watch as cluster_watch
from happygraph.connector.cluster import workers as cluster_workers
from happygraph.connector.cluster.access import granted_access
from happygraph.connector.cluster.workers import DaskWorkers
from happygraph.connector.database import Database
from happygraph.connector.server.local import free_port
from support.commands import cli, finish, spawn
from support.graphs import drifting, homophilous, papers_of_one_field, papers_with_own_phrases
from support.proxy import LINKS, RESULTS, Proxy, at

PAPERS = "--label", "Paper"


@pytest.fixture(scope="module")
def client():
    with cluster_client.local_cluster(2) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture
def own_client():
    with cluster_client.local_cluster(2) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture(autouse=True)
def one_fold(monkeypatch):
    """As on a large graph. Each further fold would only repeat the same round trips."""
    monkeypatch.setattr("happygraph.solvers.predict.effort.RUN_BUDGET", 1)


def on(client):
    client.wait_for_workers(2, timeout=60)
    return "--cluster", client.scheduler.address


def keywords():
    graph, _ = papers_with_own_phrases(1_200)
    for node, data in graph.nodes(data=True):
        data.update(abstract=f"About subject{node % 31}, or S{node % 7}.", tags=[f"author {node % 50}"])
    return graph, {"text": ["title", "abstract"], "features": "tags", "new_values": True, "top": 3}


def balanced():
    graph, _ = papers_of_one_field()
    return graph, {"text": "title", "new_values": True, "balanced": True, "exclude": "ornithology"}


def topics():
    graph, truth = homophilous(1_500)
    dice = np.random.default_rng(0)
    for node, value in truth.items():
        embedding = (np.eye(8)[int(value[-1])] + dice.normal(size=8)).tolist()
        graph.nodes[node].update(x=embedding, title=f"word{dice.integers(9) + int(value[-1])} word{node % 13}")
    nx.set_edge_attributes(graph, {link: float(dice.random()) for link in graph.edges}, "weight")
    graph.add_edges_from([(0, 0), (1, 2), (-1, -2)])
    return graph, {"text": "title", "features": "x", "weight": "weight"}


def patches():
    return drifting(1_000)[0], {}


@pytest.mark.parametrize("scene", [keywords, balanced, topics, patches])
def test_it_predicts_what_one_process_does_and_changing_between_them_rewrites_little(db, client, scene, monkeypatch):
    graph, options = scene()
    db.add(graph)
    job = happygraph.Job(label="Paper", **options)
    monkeypatch.setattr(cluster_pull, "LARGEST_SHARD", 400)
    alone = happygraph.sync(db.driver, job, dry_run=True)
    spread = happygraph.sync(db.driver, job, cluster=client)
    assert db.column("attribute_predicted") == spread.predictions
    assert np.mean([spread.predictions.get(node) == value for node, value in alone.predictions.items()]) >= 0.999
    same = "nodes", "edges", "predicted", "unreached", "confirmed", "counts", "warnings"
    assert [getattr(spread, name) for name in same] == [getattr(alone, name) for name in same]
    assert (spread.value, spread.upper_bound or 0) == pytest.approx((alone.value, alone.upper_bound or 0), rel=1e-2)
    with pytest.raises(happygraph.InputError, match="For a report, sync without a cluster"):
        spread.write_report("report.html")
    assert happygraph.sync(db.driver, job).changes.written < len(graph) / 100


@pytest.mark.parametrize("scene", [balanced, topics])
def test_a_model_that_was_fitted_on_a_cluster_serves_quick_syncs(db, client, scene):
    graph, options = scene()
    db.add(graph)
    job = happygraph.Job(label="Paper", refit_every="7d", model_folder="models", **options)
    refit = happygraph.sync(db.driver, job, cluster=client)
    again = sorted(refit.predictions)[:20]
    db.run("MATCH (n:Paper) WHERE n.id IN $ids REMOVE n.attribute_predicted", ids=again)
    quick = happygraph.sync(db.driver, job, cluster=client)
    assert quick.changes.kind == "quick"
    assert sum(quick.predictions[node] == refit.predictions[node] for node in again) >= 17


@pytest.mark.parametrize("stage", ["pull", "solve", "write"])
def test_a_worker_that_is_killed_loses_nothing(db, client, stage, monkeypatch):
    db.add(homophilous(400)[0])
    flags = PAPERS
    cli("sync", *flags)
    undisturbed = db.nodes()
    cli("clear", *PAPERS, "--yes")
    flags += on(client)
    before = client.run(os.getpid)
    steps = itertools.count(1)

    def kill(workers):
        for worker in workers:
            os.kill(before[worker], signal.SIGKILL)

    def kill_the_one_at_work():
        kill([next(worker for worker, tasks in client.processing().items() if tasks)])

    def run(self, function, *arguments, run=DaskWorkers.run):
        if stage == "solve" and function.__name__ == "_step" and next(steps) == 5:
            threading.Timer(0.01, kill, [[min(before)]]).start()
        return run(self, function, *arguments)

    monkeypatch.setattr(DaskWorkers, "run", run)
    marker = {"pull": LINKS, "solve": b"never sent", "write": RESULTS}[stage]
    with Proxy(db.connection.uri, at(marker, kill_the_one_at_work)) as proxy:
        changes = cli("sync", *flags, "--uri", proxy.uri, "--json").json["changes"]
    assert len(set(before.values()) & set(client.run(os.getpid).values())) == 1
    assert (changes["written"], changes["skipped"], db.nodes()) == (400, 0, undisturbed)


STREAMED = *PAPERS, "--text", "title", "--new-values", "--balanced", "--model-folder", "models"


@pytest.mark.parametrize("event", ["death", "retirement"])
def test_keyword_lists_are_streamed_as_one_process_does_whatever_becomes_of_a_worker(
    db, own_client, event, monkeypatch
):
    client = own_client
    monkeypatch.setattr("happygraph.pipeline.sync.stream.run.SMALLEST_BLOCK", 100)
    db.add(papers_of_one_field(600)[0])
    alone = cli("sync", *STREAMED, "--stream", "--json").json
    undisturbed = db.nodes()
    cli("clear", *PAPERS, "--yes")
    flags = on(client)
    processes = client.run(os.getpid)

    def disturb():
        worker = next(worker for worker, tasks in client.processing().items() if tasks)
        if event == "death":
            os.kill(processes[worker], signal.SIGKILL)
        else:  # With both gone, the rest falls to a worker that joins.
            threading.Thread(target=lambda: (client.cluster.scale(3), client.retire_workers(list(processes)))).start()

    with Proxy(db.connection.uri, at(RESULTS, disturb)) as proxy, distributed.get_task_stream(client) as stream:
        spread = cli("sync", *STREAMED, *flags, "--uri", proxy.uri, "--json").json
    assert db.nodes() == undisturbed
    assert [spread[name] for name in ("predicted", "value", "accuracy")] == [
        alone[name] for name in ("predicted", "value", "accuracy")
    ]
    ours = {task["key"].rpartition("-")[0] for task in stream.data if task["key"].startswith("happygraph")}
    assert ours == {"happygraph_predict_block", "happygraph_score_block"}
    assert "happygraph" not in str(client.run(lambda dask_worker: list(dask_worker.plugins)))


def test_a_worker_that_left_just_before_its_turn_loses_nothing(client, monkeypatch):
    gone = [f"tcp://127.0.0.1:{free_port()}"]
    homes = DaskWorkers._homes
    monkeypatch.setattr(DaskWorkers, "_homes", lambda *given: [gone.pop()] if gone else homes(*given))
    assert DaskWorkers(client).run(abs, [(-1,)]) == [1]


def test_a_paused_worker_is_waited_for_and_named_if_it_stays_so(client, monkeypatch):
    def set_status(name, dask_worker):
        dask_worker.status = distributed.Status[name]

    on(client)
    monkeypatch.setattr(cluster_workers, "TRIES", 1)
    paused = min(client.nthreads())
    resume = partial(client.run, set_status, "running", workers=[paused])
    client.run(set_status, "paused", workers=[paused])
    try:
        with monkeypatch.context() as patch, pytest.raises(happygraph.DatabaseError, match=f"paused .*{paused}"):
            patch.setattr(cluster_watch, "WORKER_SECONDS", 0)
            DaskWorkers(client).run(abs, [(-1,), (-2,)])
        threading.Timer(3, resume).start()
        assert DaskWorkers(client).run(abs, [(-1,), (-2,)]) == [1, 2]
    finally:
        resume()


def test_a_local_worker_is_replaced_however_long_its_restart_takes():
    with (
        dask.config.set({"distributed.deploy.lost-worker-timeout": "0s"}),
        cluster_client.local_cluster(1) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        [(worker, process)] = client.run(os.getpid).items()
        os.kill(process, signal.SIGKILL)
        while worker in client.nthreads():
            time.sleep(0.05)
        client.wait_for_workers(1, timeout=60)
        assert process not in client.run(os.getpid).values()


def test_workers_write_under_the_lease_and_recognise_nodes_without_a_key(db, client):
    db.add(homophilous(60)[0], key=False)
    with Proxy(
        db.connection.uri, at(RESULTS, lambda: db.run("MATCH (j:HappygraphJob) SET j.lease_run = 'x'"))
    ) as proxy:
        assert cli("sync", *PAPERS, *on(client), "--uri", proxy.uri).refused(4, "lost its lease")
    assert db.column("attribute_job") == {}
    db.run("MATCH (j:HappygraphJob) REMOVE j.lease_expires")
    assert cli("sync", *PAPERS, *on(client), "--json").json["changes"]["written"] == 60


def test_the_password_is_in_no_task_log_or_record_and_nothing_stays_behind(db, client):
    db.add(homophilous(60)[0])
    with distributed.get_task_stream(client) as stream:
        ran = cli("sync", *PAPERS, *on(client))
    seen = str(
        [ran, stream.data, client.get_scheduler_logs(), client.get_worker_logs(), client.get_events(), db.export()]
    )
    assert ("happygraph_read_nodes" in seen, db.connection.password in seen) == (True, False)
    assert "happygraph" not in str(client.run(lambda dask_worker: list(dask_worker.plugins)))


def test_a_worker_without_happygraph_can_read_the_login_and_so_does_not_log_it(db, client):
    """Dask logs the bytes of whatever it cannot unpickle."""
    with granted_access(client, db.connection, Database(db.driver)) as access:
        pickled = client.cluster.scheduler.worker_plugins[access.plugin]
    script = "import pickle, sys; sys.modules['happygraph'] = None; pickle.load(sys.stdin.buffer)"
    assert subprocess.run([sys.executable, "-c", script], input=pickled).returncode == 0


def test_a_local_cluster_listens_on_loopback_only(db):
    db.add(homophilous(60)[0])
    addresses = []

    def look():
        family = [own := psutil.Process(process.pid), *own.children(recursive=True)]
        addresses.extend(each.laddr.ip for one in family for each in one.net_connections() if each.status == "LISTEN")

    with Proxy(db.connection.uri, at(RESULTS, look)) as proxy:
        process = spawn("sync", *PAPERS, "--cluster", "local", "--uri", proxy.uri, "--json")
        ran = finish(process)
    assert (ran.json["changes"]["written"], set(addresses)) == (60, {"127.0.0.1"})
    assert "distributed" not in ran.err


def test_an_unreachable_scheduler_gets_one_clear_line(db, monkeypatch):
    monkeypatch.setattr(cluster_client, "CONNECT_SECONDS", 1)
    assert cli("sync", *PAPERS, "--cluster", f"tcp://127.0.0.1:{free_port()}").refused(3, "Cannot reach a Dask")


def test_a_worker_on_another_version_is_named(db, client, tmp_path):
    (info := tmp_path / "happygraph-0.1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: happygraph\nVersion: 0.1\n")
    flags = on(client)
    worker = min(client.nthreads())
    client.run(lambda path: sys.path.insert(0, path), str(tmp_path), workers=[worker])
    try:
        ran = cli("sync", *PAPERS, *flags)
        with pytest.raises(happygraph.InputError, match=r"has happygraph 0\.1"):  # As if it had joined later.
            DaskWorkers(client).run(abs, [(-1,), (-2,)])
    finally:
        client.run(lambda path: sys.path.remove(path), str(tmp_path), workers=[worker])
    assert ran.refused(2, f"{worker} has happygraph 0.1, and this is {metadata.version('happygraph')}")


def test_a_worker_that_cannot_reach_neo4j_is_named(db, client):
    with pytest.raises(happygraph.DatabaseError, match=r"On the worker tcp://127.0.0.1:\d+: Cannot reach Neo4j"):
        login = {"uri": f"bolt://127.0.0.1:{free_port()}"}
        happygraph.sync(db.driver, happygraph.Job(label="Paper"), cluster=client, login=login)


@pytest.mark.parametrize("flags", [("--algorithm", "optimize"), ("--via", "WROTE"), ("--report", "r.html")])
def test_what_needs_the_whole_graph_is_refused_by_name(flags):
    ran = cli("sync", *PAPERS, "--cluster", "local", "--uri", f"bolt://127.0.0.1:{free_port()}", *flags)
    assert ran.refused(2, flags[1] if flags[0] == "--algorithm" else flags[0], "--cluster")


def test_without_dask_the_extra_is_named():
    script = "import sys; sys.modules['dask'] = None; import happygraph.connector.cluster.access"
    assert "[cluster]" in subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
