import contextlib
import random
import threading
from itertools import count

import pytest
from neo4j.exceptions import TransientError

from support.commands import cli, finish, spawn
from support.graphs import homophilous
from support.proxy import COMMIT, CUT_AFTER, CUT_BEFORE, RESULTS, Proxy, at
from support.servers import Graph

SYNC = "sync", "--label", "Paper", "--in-place"


class Scene:
    """A graph as it was, and as an undisturbed sync leaves it. With `resync`, it holds outdated results."""

    def __init__(self, db, resync=False):
        self.db = db
        db.add(homophilous(500)[0])
        if resync:
            cli(*SYNC)
            db.run("MATCH (n:Paper) WHERE n.id % 25 = 0 SET n.attribute = 'new'")
            db.run("MATCH (n:Paper)-[r]-() WHERE n.id % 40 = 39 DELETE r")
        self.before = db.nodes()
        assert cli(*SYNC).code == 0
        self.after = db.nodes()
        self.reset()

    def reset(self):
        query = """UNWIND $rows AS row MATCH (n:Paper {id: row.id})
                   SET n = row, n.attribute_predicted_at = CASE WHEN row.attribute_predicted_at THEN datetime() END"""
        self.db.run(query, rows=list(self.before.values()))

    def check_recovery(self):
        """Return how many nodes the disturbed run had changed."""
        now = self.db.nodes()
        assert all(now[node] in (self.before[node], self.after[node]) for node in self.before)
        assert cli(*SYNC).code == 0
        assert self.db.nodes() == self.after
        self.reset()
        return sum(now[node] != self.before[node] for node in now)


@pytest.mark.parametrize("resync", [False, True])
def test_sigkill_at_ten_seeded_points(db, resync):
    scene = Scene(db, resync)
    requests = []
    changed = []
    with Proxy(db.connection.uri, lambda data, _: requests.append(RESULTS in data)) as proxy:
        assert finish(spawn(*SYNC, "--uri", proxy.uri)).code == 0
    scene.reset()
    dice = random.Random(resync)
    writing = requests.index(True)
    for point in dice.sample(range(10, writing), 4) + dice.sample(range(writing, len(requests) - 15), 6):
        with Proxy(db.connection.uri, at(b"", lambda: process.kill(), point)) as proxy:  # noqa: B023
            process = spawn(*SYNC, "--uri", proxy.uri)
            assert finish(process).code == -9
        changed.append(scene.check_recovery())
    assert any(0 < nodes < max(changed) for nodes in changed)
    assert "abandoned" in {run["outcome"] for run in cli("status", "--json").json["runs"]}


@pytest.mark.parametrize("cut", [CUT_BEFORE, CUT_AFTER])
def test_connections_that_drop_around_commits_leave_true_counts(db, cut):
    scene = Scene(db, resync=True)
    commits = count()
    with Proxy(db.connection.uri, lambda data, _: cut if COMMIT in data and next(commits) % 3 == 2 else None) as proxy:
        changes = finish(spawn(*SYNC, "--uri", proxy.uri, "--json")).json["changes"]
    assert db.nodes() == scene.after
    differing = sum(scene.after[node] != scene.before[node] for node in scene.before)
    assert (changes["written"] + changes["cleared"], changes["skipped"]) == (differing, 0)
    assert changes["cleared"] > 0


def test_retries_are_bounded_and_the_next_run_finishes(db):
    scene = Scene(db)
    gone = []
    outage = at(RESULTS, lambda: gone.append(True), 5)
    with Proxy(db.connection.uri, lambda *seen: outage(*seen) or (CUT_BEFORE if gone else None)) as proxy:
        assert finish(spawn(*SYNC, "--uri", proxy.uri, "--retry-seconds", 1)).refused(3, "Cannot reach Neo4j")
    assert scene.check_recovery() > 0


@pytest.fixture
def own_db(own_server, isolated, monkeypatch):
    graph = Graph(own_server.connection)
    graph.use(monkeypatch)
    with graph.driver:
        yield graph


@pytest.mark.parametrize("how", ["terminate", "kill"])
def test_a_restart_in_mid_write_is_ridden_out(own_server, own_db, how):
    scene = Scene(own_db)

    def restart():
        getattr(own_server.process, how if own_server.process.args[0] != "docker" else "terminate")()
        own_server.stop()
        own_server.start()

    restarting = threading.Thread(target=restart)
    with Proxy(own_db.connection.uri, at(RESULTS, lambda: (restarting.start(), restarting.join(2)), 5)) as proxy:
        ran = finish(spawn(*SYNC, "--uri", proxy.uri, "--retry-seconds", 220, "--json"))
    restarting.join()
    assert (ran.json["changes"]["written"], own_db.nodes()) == (500, scene.after)
    own_db.wipe(batch=100)


def test_200_000_writes_succeed_with_little_transaction_memory(own_db):
    with own_db.driver.session() as session:
        stars = """UNWIND range(1, 2000) AS star CALL (star) {
                     CREATE (centre:Big {id: 100 * star, attribute: star % 3})
                     FOREACH (leaf IN range(1, 99) | CREATE (:Big {id: 100 * star + leaf})-[:CITES]->(centre))
                   } IN TRANSACTIONS OF 10 ROWS"""
        session.run(stars).consume()
        with pytest.raises(TransientError, match="Memory"):
            session.run("MATCH (n:Big) WITH n LIMIT 10000 SET n.a = 1, n.b = 2, n.c = 3, n.d = 4").consume()
    assert cli("sync", "--label", "Big", "--key", "id", "--json").json["changes"]["written"] == 200_000
    assert own_db.run("MATCH (n:Big) RETURN count(n.attribute_happiness)") == [[200_000]]


def test_a_memory_pool_that_another_client_fills_is_waited_for(own_db):
    own_db.add(homophilous(300)[0], label="Waiting")
    with contextlib.ExitStack() as hogs:

        def fill_the_pool():
            with contextlib.suppress(TransientError):
                while True:
                    tx = hogs.enter_context(own_db.driver.session()).begin_transaction()
                    tx.run("UNWIND range(1, 1000) AS i CREATE (:Hog {i: i})").consume()

        tries = []
        filling = at(RESULTS, fill_the_pool)
        freeing = at(RESULTS, hogs.close, 11)  # By then the batches have halved down to single nodes.

        def watch(data, state):
            filling(data, state)
            freeing(data, state)
            tries.append(RESULTS in data)

        with Proxy(own_db.connection.uri, watch) as proxy:
            ran = cli("sync", "--label", "Waiting", "--uri", proxy.uri, "--json")
    assert ran.json["changes"]["written"] == 300
    assert 10 < sum(tries) < 100


def test_a_read_only_database_gets_one_clear_line(own_server, own_db):
    own_db.run("CREATE (:Frozen {attribute: 'A'})-[:CITES]->(:Frozen)")
    own_server.stop()
    own_server.settings["server.databases.default_to_read_only"] = "true"
    own_server.start()
    assert cli("sync", "--label", "Frozen").refused(3, "read-only")
    assert cli("sync", "--label", "Frozen", "--dry-run", "--json").json["predicted"] == 1
