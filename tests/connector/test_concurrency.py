import itertools
import random
import threading
import time

import pytest

import happygraph
from support.commands import cli, finish, spawn
from support.graphs import homophilous, network
from support.proxy import BEGIN, LINKS, RESULTS, Proxy, at

PAPERS = "--label", "Paper"
modes = pytest.mark.parametrize("mode", ["--no-in-place", "--in-place"])


def sync_with(db, watch, *flags):
    with Proxy(db.connection.uri, watch) as proxy:
        return cli("sync", *PAPERS, "--uri", proxy.uri, "--json", *flags)


@pytest.mark.parametrize("key", [True, False])
def test_a_newcomer_that_takes_a_deleted_node_s_id_is_untouched(db, key):
    db.add(network([(0, 1), (0, 2)], {0: "A"}), key=key)
    reused = []

    def replace_node():
        [[old]] = db.run("MATCH (n {id: 1}) WITH n, elementId(n) AS old DETACH DELETE n RETURN old")
        for _ in range(100):
            new = db.run("UNWIND range(1, 2000) AS i CREATE (n:Paper) RETURN elementId(n)")
            if [old] in new:
                return reused.append(old)
            time.sleep(0.1)
        return None

    # Between two transactions, because Neo4j holds ids back while an older one is open.
    pulled = []
    between = at(BEGIN, replace_node)
    after_pull = at(b"_job` = $job", lambda: pulled.append(True))
    changes = sync_with(db, lambda *seen: between(*seen) if pulled else after_pull(*seen)).json["changes"]
    assert reused
    assert db.run("MATCH (n:Paper) WHERE n.id IS NULL AND size(keys(n)) > 0 RETURN n") == []
    # Without a key, the known neighbour has changed too: it lost a link.
    assert (changes["skipped"], db.column("attribute_predicted")) == (1 if key else 2, {2: "A"})


@modes
def test_a_value_set_between_the_read_and_the_write_stays(db, mode):
    db.add(network([(0, 1)], {0: "A"}))
    ran = sync_with(db, at(RESULTS, lambda: db.run("MATCH (n {id: 1}) SET n.attribute = 'mine'")), mode)
    assert (ran.json["changes"]["skipped"], db.nodes()[1]) == (1, {"id": 1, "attribute": "mine"})


def test_a_value_that_commits_while_the_write_waits_stays(db):
    db.add(network([(0, 1)], {0: "A"}))
    with db.driver.session() as session, session.begin_transaction() as tx:
        tx.run("MATCH (n {id: 1}) SET n.attribute = 'mine'").consume()
        commit = threading.Timer(1, tx.commit)
        assert sync_with(db, at(RESULTS, commit.start), "--in-place").code == 0
        commit.join()
    assert db.nodes()[1] == {"id": 1, "attribute": "mine"}


def test_nodes_and_links_that_come_and_go_during_the_pull_do_no_harm(db):
    db.add(network([(0, 1), (0, 2)], {0: "A"}))
    churn = "MATCH (a {id: 0}), (b {id: 1}) CREATE (a)-[:CITES]->(:Paper {id: 3}) DETACH DELETE b"
    assert sync_with(db, at(LINKS, lambda: db.run(churn))).code == 0
    assert db.column("attribute_predicted") == {2: "A"}


def test_a_query_that_waits_too_long_times_out(db):
    db.add(network([(0, 1)], {0: "A"}))
    with db.driver.session() as session, session.begin_transaction() as tx:
        tx.run("MATCH (n {id: 1}) SET n.held = true").consume()
        assert cli("sync", *PAPERS, "--query-timeout", 1, "--retry-seconds", 0.1).refused(3, "--query-timeout")


def test_of_two_syncs_started_together_one_works_and_one_exits_with_its_own_code(db):
    db.add(homophilous(300)[0])

    def hold_the_winner():
        while all(process.poll() is None for process in processes):
            time.sleep(0.05)

    # A proxy each, so that holding the winner does not hold the other.
    with (
        Proxy(db.connection.uri, at(RESULTS, hold_the_winner)) as one,
        Proxy(db.connection.uri, at(RESULTS, hold_the_winner)) as other,
    ):
        processes = [spawn("sync", *PAPERS, "--uri", proxy.uri) for proxy in (one, other)]
        winner, loser = sorted(map(finish, processes))
    assert winner.code == 0
    assert loser.refused(4, "already running")
    assert len(db.column("attribute_job")) == 300


def test_another_machine_s_lease_holds_until_it_lapses(db):
    db.add(network([(0, 1)], {0: "A"}))
    cli("sync", *PAPERS)
    lease = """MATCH (j:HappygraphJob)
               SET j.lease_run = 'x', j.lease_holder = 'elsewhere b 1', j.lease_expires = datetime() + duration($d)"""
    db.run(lease, d="PT1H")
    assert cli("sync", *PAPERS).refused(4, "already running on elsewhere")
    assert cli("clear", *PAPERS, "--yes").refused(4, "already running")
    db.run(lease, d="PT-1S")
    assert cli("sync", *PAPERS).code == 0


def test_a_slow_run_keeps_its_lease_alive(db):
    db.add(network([(0, 1)], {0: "A"}))
    held = []
    with db.driver.session() as session, session.begin_transaction() as tx:
        tx.run("MATCH (n {id: 1}) SET n.held = true").consume()

        def look_later():
            held.extend(db.run("MATCH (j:HappygraphJob) RETURN j.lease_expires > datetime()"))
            tx.rollback()

        assert sync_with(db, at(RESULTS, threading.Timer(5, look_later).start), "--lease-seconds", 4).code == 0
    assert held == [[True]]


def test_a_run_that_lost_its_lease_stops_writing(db):
    db.add(network([(0, 1)], {0: "A"}))
    ran = sync_with(db, at(RESULTS, lambda: db.run("MATCH (j:HappygraphJob) SET j.lease_run = 'rival'")))
    assert ran.refused(4, "lost its lease")
    assert (db.column("attribute_job"), db.run("MATCH (j:HappygraphJob) RETURN j.lease_run")) == ({}, [["rival"]])


@modes
def test_a_busy_second_client_loses_nothing(db, mode):
    db.add(homophilous(1_000)[0])
    theirs = db.column("attribute")
    done = threading.Event()
    dice = random.Random(1)

    def edit():
        for new in itertools.takewhile(lambda _: not done.is_set(), itertools.count(1_000)):
            node = dice.randrange(1_000)
            value = f"edit {new}"
            doomed = dice.randrange(100, new)
            if db.run("MATCH (n:Paper {id: $node}) SET n.attribute = $value RETURN 1", node=node, value=value):
                theirs[node] = value
            db.run("MATCH (n:Paper {id: $node}) CREATE (:Paper {id: $new})-[:CITES]->(n)", node=node, new=new)
            db.run("MATCH (n:Paper {id: $doomed}) DETACH DELETE n", doomed=doomed)
            theirs.pop(doomed, None)
            time.sleep(0.02)

    (editor := threading.Thread(target=edit)).start()
    try:
        runs = [finish(spawn("sync", *PAPERS, mode, "--force")) for _ in range(3)]
        still_editing = editor.is_alive()
    finally:
        done.set()
        editor.join()
    assert ([run.code for run in runs], still_editing) == ([0, 0, 0], True), runs
    assert db.column("attribute").items() >= theirs.items()
    cli("clear", *PAPERS, "--yes")
    assert db.column("attribute") == theirs


def reload_nodes(db, label="Paper"):
    """Make each node anew before the old one goes, so that no id stays the same."""
    old = db.run(f"MATCH (n:{label}) RETURN elementId(n), properties(n)")
    db.run("UNWIND $old AS row CREATE (n:Fresh) SET n = row[1]", old=old)
    db.run(f"MATCH (n:{label}) DETACH DELETE n")
    db.run(f"MATCH (n:Fresh) SET n:{label} REMOVE n:Fresh")


def test_nodes_that_are_reloaded_after_the_pull_are_written_by_their_key(db):
    db.add(homophilous(300)[0])
    expected = happygraph.sync(db.driver, happygraph.Job(label="Paper"), dry_run=True).predictions
    changes = sync_with(db, at(RESULTS, lambda: reload_nodes(db))).json["changes"]
    assert (changes["written"], changes["skipped"], db.column("attribute_predicted")) == (300, 0, expected)


def test_a_run_that_skips_most_of_its_work_fails_and_status_says_so(db):
    db.add(homophilous(300)[0], key=False)
    assert sync_with(db, at(b"RETURN collect(i), collect([labels", lambda: reload_nodes(db))).refused(
        3, "Only 0 of 300"
    )
    assert cli("status", "--json").json["runs"][0]["outcome"] == "failed"
    assert cli("status", "--max-age", "1h").code == 6


def test_a_key_does_not_lead_to_a_node_of_another_label(db):
    db.run("CREATE (:Paper {id: 0, attribute: 'A'})-[:CITES]->(:Paper {id: 1}), (:Book {id: 5, attribute: 'A'})")
    swap = "CREATE (:Book {id: 1}) WITH 1 AS done MATCH (n:Paper {id: 1}) DETACH DELETE n"
    ran = sync_with(db, at(RESULTS, lambda: db.run(swap)), "--label", "Book", "--key", "id")
    assert (ran.json["changes"]["skipped"], db.nodes()[1]) == (1, {"id": 1})


def test_a_run_that_lost_its_lease_is_no_success_even_with_nothing_to_write(db):
    db.add(network([(0, 1)], {0: "A"}))
    cli("sync", *PAPERS)
    ran = sync_with(db, at(LINKS, lambda: db.run("MATCH (j:HappygraphJob) SET j.lease_run = 'rival'")))
    assert ran.refused(4, "lost its lease")
