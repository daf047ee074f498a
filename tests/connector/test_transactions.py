import contextlib
from dataclasses import replace

import pytest

from happygraph.connector.database import Database
from happygraph.connector.errors import CypherError
from support.proxy import Proxy, Refusal, Refusing

DEADLOCK = "Neo.TransientError.Transaction.DeadlockDetected"


@contextlib.contextmanager
def contested(connection, query):
    """Yield a database, and work whose connection goes to another transaction as soon as it fails, as with threads."""
    others = []
    with connection.open() as driver, contextlib.ExitStack() as sessions:

        def work(tx):
            try:
                return tx.run(query).single()[0]
            except Exception:
                session = sessions.enter_context(driver.session(database=connection.database))
                others.append(session.begin_transaction())
                raise

        yield Database(driver, connection.database), work
        assert [other.run("RETURN 'undisturbed'").single()[0] for other in others] == ["undisturbed"]


def test_a_failure_keeps_its_cause_when_its_connection_is_taken_at_once(db):
    with contested(db.connection, "RETURN 1 / 0") as (database, work), pytest.raises(CypherError, match="zero"):
        database.transact(work)


def test_a_deadlock_is_retried_when_its_connection_is_taken_at_once(db):
    with (
        Proxy(db.connection.uri, Refusing(Refusal(b"RETURN 42", DEADLOCK), times=1)) as proxy,
        contested(replace(db.connection, uri=proxy.uri), "RETURN 42") as (database, work),
    ):
        assert database.transact(work) == 42


@pytest.mark.parametrize("stop", [ValueError, KeyboardInterrupt])
def test_work_that_raises_is_rolled_back_and_frees_its_locks(db, stop):
    db.run("CREATE (:Paper {id: 1, title: 'Kept'})")

    def work(tx):
        tx.run("MATCH (n:Paper) SET n.title = 'Lost'").consume()
        raise stop

    with pytest.raises(stop):
        Database(db.driver, db.connection.database).transact(work, write=True)
    assert db.run("SHOW TRANSACTIONS YIELD metaData WHERE metaData.app = 'happygraph' RETURN count(*)") == [[0]]
    assert db.column("title") == {1: "Kept"}
