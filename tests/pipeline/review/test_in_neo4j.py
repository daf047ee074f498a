import time

import pytest

import happygraph
from happygraph.connector.read import predictions as reviewed
from happygraph.pipeline.jobs.lookup import open_database
from happygraph.pipeline.review import in_neo4j
from happygraph.pipeline.review.session import Session
from support.commands import cli
from support.graphs import papers_of_one_field

JOB = happygraph.Job(label="Paper", text="title", top=2)


def session_on(db, key=True):
    db.add(papers_of_one_field(300)[0], key=key)
    happygraph.sync(db.driver, JOB)
    return Session(in_neo4j.Neo4jReview(open_database(db.driver, JOB, db.connection.database), JOB))


def when(ask, key, wanted):
    while (answer := ask())[key] != wanted:
        time.sleep(0.05)
    return answer


def test_a_large_job_is_listed_whole_and_advised_from_a_sample(db, monkeypatch):
    monkeypatch.setattr(in_neo4j, "SAMPLE", 200)
    monkeypatch.setattr(reviewed, "CHUNK", 40)
    session = session_on(db)
    assert when(session.progress, "is_reading", False)["papers"] == 150
    assert sorted(int(paper.name) for paper in session.queue.papers) == sorted(db.column("attribute_predicted"))
    advice = when(lambda: session.advice(149), "is_ready", True)
    assert (len(advice["runners_up"]), session.advisor.latest.around.is_whole) == (5, False)


@pytest.mark.parametrize("key", [True, False])
def test_a_decision_never_lands_on_another_node_with_the_same_id(db, key):
    session = session_on(db, key)
    assert session.decide([1], "owls", "accept", None)["changed"] == [1]
    db.run("MATCH (n) WHERE id(n) = $id SET n = {id: 'newcomer'}", id=session.queue.papers[0].handle.id)
    with pytest.raises(happygraph.InputError, match="changed or deleted"):
        session.decide([0], "moss", "accept", None)
    assert list(db.column("attribute_accepted").values()) == [["owls"]]


def test_a_job_that_has_not_run_is_pointed_to_sync(db):
    assert cli("review", "--label", "Paper", "--property", "keywords", "--no-browser").refused(2, "happygraph sync")
