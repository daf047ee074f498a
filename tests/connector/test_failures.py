"""Errors that one Community server never gives are put into its real answers by the relay."""

import pytest

from support.commands import cli
from support.graphs import network
from support.proxy import CUT_BEFORE, RESULTS, Proxy, Refusal, Refusing

PAPERS = "--label", "Paper"
READ_ONLY = "Neo.ClientError.General.ForbiddenOnReadOnlyDatabase"
NOT_A_LEADER = "Neo.ClientError.Cluster.NotALeader"
FORBIDDEN = "Neo.ClientError.Security.Forbidden"


@pytest.fixture(autouse=True)
def pair(db):
    db.add(network([(0, 1)], {0: "A"}))


def through(db, watch, *command, scheme="bolt"):
    with Proxy(db.connection.uri, watch) as proxy:
        return cli(*command, *PAPERS, "--uri", proxy.uri.replace("bolt", scheme))


@pytest.mark.parametrize(
    ("code", "scheme"),
    [
        ("Neo.ClientError.Security.AuthorizationExpired", "bolt"),
        ("Neo.TransientError.Transaction.DeadlockDetected", "bolt"),
        ("Neo.DatabaseError.Transaction.TransactionCommitFailed", "bolt"),
        (READ_ONLY, "neo4j"),
        (NOT_A_LEADER, "neo4j"),
    ],
)
def test_what_passes_is_retried(db, code, scheme):
    watch = Refusing(Refusal(RESULTS, code), times=2)
    assert through(db, watch, "sync", scheme=scheme).code == 0
    assert (watch.seen, db.column("attribute_predicted")) == (3, {1: "A"})


@pytest.mark.parametrize(
    ("code", "advice"), [(NOT_A_LEADER, "neo4j://"), (READ_ONLY, "read-only"), (FORBIDDEN, "right")]
)
def test_what_lasts_fails_at_once_with_its_way_out(db, code, advice):
    watch = Refusing(Refusal(RESULTS, code))
    assert through(db, watch, "sync").refused(3, advice)
    assert watch.seen == 1


def test_a_fault_of_the_server_fails_soon_with_its_whole_reason(db):
    reason = f"Failed to invoke {'a procedure ' * 40}\nCaused by: the root of it"
    watch = Refusing(Refusal(RESULTS, "Neo.DatabaseError.Statement.ExecutionFailed", reason))
    assert through(db, watch, "sync").refused(3, "ExecutionFailed", "Caused by: the root of it")
    assert watch.seen <= 5


def test_after_a_failed_batch_the_record_and_the_lease_are_closed_despite_a_lost_connection(db):
    refusing = Refusing(Refusal(RESULTS, FORBIDDEN))
    uncut = [b"r.outcome = $outcome", b"REMOVE j.lease_run"]

    def watch(data, state):
        if uncut and uncut[0] in data:
            del uncut[0]
            return CUT_BEFORE
        return refusing(data, state)

    assert through(db, watch, "sync").code == 3
    status = cli("status", "--json").json
    assert (uncut, status["jobs"][0]["running"], status["runs"][0]["outcome"]) == ([], False, "failed")


def test_an_account_that_may_not_manage_constraints_can_sync_and_clear(db):
    cli("sync", *PAPERS)
    no_rights = Refusing(Refusal(b"CONSTRAINT", FORBIDDEN))
    assert through(db, no_rights, "sync").code == 0
    ran = through(db, no_rights, "clear", "--yes", "--json")
    assert "DROP CONSTRAINT happygraph_job_name" in ran.json["left"][0]
    assert (ran.json["cleared"], db.column("attribute_job")) == (2, {})
    assert db.run("MATCH (n:HappygraphJob|HappygraphRun) RETURN n") == []
