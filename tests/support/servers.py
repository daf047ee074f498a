"""Real Neo4j servers for the tests. If none can start, the tests fail."""

import contextlib
import os
from unittest import mock

import pytest

from happygraph.connector.connection import Connection
from happygraph.connector.server.local import START_SECONDS, LocalServer, quiet_settings
from happygraph.connector.server.runtimes import DEFAULT_VERSION, docker_image, docker_runs, docker_variables

VERSION = os.environ.get("HAPPYGRAPH_TEST_NEO4J_VERSION", DEFAULT_VERSION)
# Java's optimising compiler repays its processor time only in a server that runs for minutes, as the shared one does.
SHORT_LIVED = {"JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1"}


class Graph:
    """A database as a test sees it."""

    def __init__(self, connection):
        self.connection = connection
        self.driver = connection.open()

    def run(self, query, /, **parameters):
        with self.driver.session(database=self.connection.database, notifications_min_severity="OFF") as session:
            return session.execute_write(lambda tx: [record.values() for record in tx.run(query, parameters)])

    def add(self, network, label="Paper", key=True):
        if key:
            self.run(f"CREATE CONSTRAINT IF NOT EXISTS FOR (n:{label}) REQUIRE n.id IS UNIQUE")
        nodes = [{"id": node, **data} for node, data in network.nodes(data=True)]
        self.run(f"UNWIND $nodes AS row CREATE (n:{label}) SET n = row", nodes=nodes)
        self.run(
            f"UNWIND $links AS link MATCH (a:{label} {{id: link[0]}}) MATCH (b:{label} {{id: link[1]}}) "
            "CREATE (a)-[r:CITES]->(b) SET r = link[2]",
            links=[list(link) for link in network.edges(data=True)],
        )

    def column(self, name):
        return dict(
            self.run("MATCH (n) WHERE n.id IS NOT NULL AND n[$name] IS NOT NULL RETURN n.id, n[$name]", name=name)
        )

    def nodes(self):
        """Times differ from run to run, so only their presence is kept."""
        rows = self.run("MATCH (n) WHERE n.id IS NOT NULL RETURN n.id, properties(n)")
        return {
            node: {name: name.endswith("_predicted_at") or value for name, value in properties.items()}
            for node, properties in rows
        }

    def times(self):
        return self.column("attribute_predicted_at")

    def export(self):
        queries = [
            "MATCH (n) RETURN elementId(n), labels(n), properties(n)",
            "MATCH (a)-[r]->(b) RETURN elementId(a), elementId(b), type(r), properties(r)",
            "SHOW CONSTRAINTS YIELD createStatement",
            "SHOW INDEXES YIELD createStatement",
        ]
        rows = [row for query in queries for row in self.run(query)]
        return sorted(repr([sorted(cell.items()) if isinstance(cell, dict) else cell for cell in row]) for row in rows)

    def wipe(self, batch=20_000):
        while self.run("MATCH (n) WITH n LIMIT $batch DETACH DELETE n RETURN count(*)", batch=batch)[0][0]:
            pass
        for [name] in self.run("SHOW CONSTRAINTS YIELD name"):
            self.run(f"DROP CONSTRAINT `{name}`")
        for [name] in self.run("SHOW FULLTEXT INDEXES YIELD name"):
            self.run(f"DROP INDEX `{name}`")

    def use(self, monkeypatch):
        for name, value in vars(self.connection).items():
            if value:
                monkeypatch.setenv(f"NEO4J_{name.upper()}", value)


@contextlib.contextmanager
def in_container():
    """testcontainers' own Neo4jContainer waits for a line about HTTP, which never comes with HTTP off."""
    from testcontainers.core.config import testcontainers_config
    from testcontainers.core.container import DockerContainer
    from testcontainers.core.wait_strategies import LogMessageWaitStrategy

    testcontainers_config.ryuk_disabled = True  # That helper would listen on every interface.
    password = "only-for-tests"
    container = DockerContainer(docker_image(VERSION))
    container.ports = {"7687/tcp": ("127.0.0.1", None)}  # `with_bind_ports` cannot name an interface.
    container.with_envs(NEO4J_AUTH=f"neo4j/{password}", **docker_variables(quiet_settings(VERSION)))
    container.waiting_for(LogMessageWaitStrategy(r"Started\.").with_startup_timeout(START_SECONDS))
    with container:
        yield Connection(f"bolt://127.0.0.1:{container.get_exposed_port(7687)}", "neo4j", password)


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    if uri := os.environ.get("HAPPYGRAPH_TEST_NEO4J_URI"):
        setting = lambda name: os.environ.get(f"HAPPYGRAPH_TEST_NEO4J_{name}")  # noqa: E731
        yield Connection(uri, setting("USERNAME") or "neo4j", setting("PASSWORD"), setting("DATABASE"))
    elif docker_runs():
        with in_container() as connection:
            yield connection
    else:
        with LocalServer(tmp_path_factory.mktemp("neo4j"), version=VERSION) as server:
            yield server.connection


@pytest.fixture(scope="session")
def shared_graph(shared_server):
    graph = Graph(shared_server)
    with graph.driver:
        if graph.run("MATCH (n) RETURN count(n)")[0][0] or graph.run("SHOW CONSTRAINTS"):
            pytest.exit("The tests wipe their database, so they need one that is empty to begin with.", 2)
        yield graph


@pytest.fixture
def db(shared_graph, isolated, monkeypatch):
    shared_graph.use(monkeypatch)
    yield shared_graph
    shared_graph.wipe()


@pytest.fixture(scope="module")
def own_server(tmp_path_factory):
    """A server that a test may restart. It is short of transaction memory."""
    settings = {"db.memory.transaction.max": "6m", "db.memory.transaction.total.max": "32m"}
    with (
        mock.patch.dict(os.environ, SHORT_LIVED),
        LocalServer(tmp_path_factory.mktemp("neo4j"), version=VERSION, settings=settings) as server,
    ):
        yield server
