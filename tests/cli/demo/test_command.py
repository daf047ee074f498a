import os
import re
import subprocess
from itertools import takewhile
from pathlib import Path

import psutil

from happygraph.connector.connection import find_connection
from happygraph.connector.server.runtimes import docker_runs
from support.commands import COMMAND, cli, finish, spawn
from support.servers import SHORT_LIVED


def test_the_demo_syncs_a_real_server_that_stays_up_on_loopback_alone():
    process = spawn("demo", "--keep", "--papers", 400, env=os.environ | SHORT_LIVED)
    shown = "".join(takewhile(lambda line: not line.startswith("Ctrl-C"), process.stdout))
    try:
        assert int(re.search(r"came back right \((\d+)", shown)[1]) > 55
        assert "made-up papers" in shown
        assert "MATCH (n:`Paper`)" in shown
        env_file = Path(re.search(r"\S+neo4j\.env", shown)[0])
        assert find_connection(env_file).password not in shown
        assert cli("status", "--env-file", env_file, "--max-age", "1h").code == 0
        children = psutil.Process(process.pid).children()
        listening = [c.laddr.ip for child in children for c in child.net_connections() if c.status != "ESTABLISHED"]
        if docker_runs():  # The engine listens in the server's place, on what it was told to publish.
            listening += re.findall(r"--publish ([\d.]+):", " ".join(children[0].cmdline()))
        assert listening
        assert all(address.endswith("127.0.0.1") for address in listening)
    finally:
        process.terminate()  # Not SIGINT, which a test run in the background has been told to ignore.
    assert finish(process).code == 0
    assert not env_file.parent.exists()
    assert not any(child.is_running() for child in children)


def test_without_docker_or_java_the_demo_runs_in_memory():
    ran = subprocess.run(
        [COMMAND, "demo", "--papers", "400"],
        env=os.environ | {"PATH": "", "JAVA_HOME": ""},
        capture_output=True,
        text=True,
    )
    assert int(re.search(r"came back right \((\d+)", ran.stdout)[1]) > 55
    assert "needs Docker, or Java" in ran.stderr
