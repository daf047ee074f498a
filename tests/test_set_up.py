"""All of the Docker, Compose and Kubernetes set-ups that can be tested without an engine."""

import json
import os
import re
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

from happygraph import Job
from support.commands import ROOT, cli
from support.servers import in_container

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


class Engine(BaseHTTPRequestHandler):
    """Notes the requests of Docker's own client, and answers as for a container that has started."""

    def respond(self):
        path = re.sub(r"^/v[\d.]+|\?.*", "", self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests[self.command, path] = json.loads(body or "null")
        state = {"Id": "c", "ApiVersion": "1.44", "State": {"Status": "running"}, "Config": {"Tty": True}}
        state["NetworkSettings"] = {"Ports": {"7687/tcp": [{"HostIp": "127.0.0.1", "HostPort": "5555"}]}}
        answer = b"INFO Started.\n" if path.endswith("logs") else json.dumps(state).encode()
        self.send_response(200)
        self.send_header("Content-Length", len(answer))
        self.end_headers()
        self.wfile.write(answer)

    do_GET = do_POST = do_DELETE = respond


def test_the_test_container_is_asked_for_on_loopback_waited_for_and_removed(monkeypatch, tmp_path):
    from testcontainers.core.config import ConnectionMode, testcontainers_config

    with ThreadingHTTPServer(("127.0.0.1", 0), Engine) as engine:
        engine.requests = {}
        threading.Thread(target=engine.serve_forever, daemon=True).start()
        for name in [name for name in os.environ if name.startswith("DOCKER_")]:
            monkeypatch.delenv(name)
        monkeypatch.setenv("DOCKER_HOST", f"tcp://127.0.0.1:{engine.server_port}")
        monkeypatch.setenv("DOCKER_CONFIG", str(tmp_path))
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setattr(testcontainers_config, "tc_properties", {})
        monkeypatch.setattr(testcontainers_config, "connection_mode_override", ConnectionMode.docker_host)
        with in_container() as connection:
            assert connection.uri == "bolt://127.0.0.1:5555"
        engine.shutdown()
    created = engine.requests["POST", "/containers/create"]
    assert created["HostConfig"]["PortBindings"] == {"7687/tcp": [{"HostIp": "127.0.0.1", "HostPort": ""}]}
    assert {f"NEO4J_AUTH=neo4j/{connection.password}", "NEO4J_dbms_usage__report_enabled=false"} < set(created["Env"])
    assert {("GET", "/containers/c/logs"), ("DELETE", "/containers/c")} < engine.requests.keys()


def test_the_server_hands_its_heap_to_docker(monkeypatch, tmp_path):
    Path("docker").write_text(f'#!/bin/sh\necho "$@" > {tmp_path / "arguments"}\n')
    Path("docker").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert cli("server", "--data", "data", "--port", 0, "--heap", "5g").refused(3, "did not start")
    arguments = Path("arguments").read_text()
    assert "--env NEO4J_server_memory_heap_max__size=5g" in arguments
    assert "--publish 127.0.0.1:" in arguments
    assert cli("server", "--data", "data", "--heap", "5 GB").refused(2, "--heap")


@pytest.mark.parametrize(("password", "code"), [("long/enough/true", 2), ("seven77", 2), ("$(a) 'b\" *c!", 0)])
def test_compose_refuses_a_password_that_the_image_would_print(password, code):
    command = [word.replace("$$", "$") for word in SERVICES["check-password"]["entrypoint"]]
    ran = subprocess.run(command, env={**os.environ, "PASSWORD": password}, capture_output=True, text=True)
    assert (ran.returncode, password in ran.stdout + ran.stderr) == (code, False)
    assert SERVICES["neo4j"]["depends_on"]["check-password"]["condition"] == "service_completed_successfully"


def test_compose_passes_on_the_time_zone():
    assert SERVICES["sync"]["environment"]["TZ"].startswith("${TZ")


def test_the_retries_of_the_kubernetes_job_outlast_a_lease():
    [manifest] = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/scheduling.md").read_text(), re.DOTALL)
    retries = yaml.safe_load(manifest)["spec"]["jobTemplate"]["spec"]["backoffLimit"]
    assert sum(10 * 2**retry for retry in range(retries)) > 2 * Job().lease_seconds


@pytest.mark.parametrize(("system", "machine"), [("darwin", "x86_64"), ("darwin", "arm64"), ("linux", "x86_64")])
def test_an_intel_mac_and_only_it_takes_the_last_numba_with_a_wheel_there(system, machine):
    pins = map(Requirement, (ROOT / "constraints.txt").read_text().splitlines())
    platform = {"sys_platform": system, "platform_machine": machine}
    [numba] = [pin for pin in pins if pin.name == "numba" and pin.marker.evaluate(platform)]
    assert ("0.62.1" in numba.specifier) == ((system, machine) == ("darwin", "x86_64"))
