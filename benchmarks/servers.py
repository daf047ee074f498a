"""A Neo4j that is large enough for the benchmarks."""

import re
from pathlib import Path

from happygraph.connector.server.local import LocalServer
from happygraph.connector.server.runtimes import DEFAULT_VERSION, fetch_jars, neo4j_jars

GDS_VERSION = "2.13.9"
GDS_PARTS = "proc", "opengds-extension", "open-model-catalog", "open-write-services", "proc-sysinfo"
CREATE_LINKS = """UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE id(a) = $sources[i] MATCH (b) WHERE id(b) = $targets[i] CREATE (a)-[:CITES]->(b)"""


def big_server(home: Path, with_gds: bool = False) -> LocalServer:
    settings = {"server.memory.pagecache.size": "4g", "dbms.security.procedures.unrestricted": "gds.*"}
    server = LocalServer(home, settings=settings, heap="6g")
    if with_gds:
        _install_gds(home)
    return server


def _install_gds(home: Path) -> None:
    fetch_jars([("org.neo4j.gds", part, GDS_VERSION) for part in GDS_PARTS], home / "plugins")
    in_server = {re.sub(r"-\d.*", "", jar.name) for jar in neo4j_jars(DEFAULT_VERSION).iterdir()}
    for jar in (home / "plugins").iterdir():
        if re.sub(r"-\d.*", "", jar.name) in in_server and GDS_VERSION not in jar.name:
            jar.unlink()
