import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

from happygraph.formats.decisions import read_decisions
from support.commands import cli, finish
from support.graphs import homophilous, write_tables


def test_it_answers_only_on_loopback_under_its_own_name_and_with_its_token(review):
    server = review(*write_tables(homophilous(60)[0]))
    listening = [
        each.laddr.ip for each in psutil.Process(server.process.pid).net_connections() if each.status == "LISTEN"
    ]
    assert listening == ["127.0.0.1"]
    change = {"papers": [0], "value": "topic 1", "decision": "accept", "was": None}
    port = server.origin.rpartition(":")[2]
    for headers in (
        {"Authorization": ""},
        {"Authorization": "Bearer \xe9"},
        {"Host": f"example.org:{port}"},
        {"Origin": "http://example.org"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ):
        assert server.request("/api/decide", change, **headers)[0] == 403
    assert server.request(f"/?token={server.token}", Host=f"example.org:{port}")[0] == 403
    assert [server.request(path)[0] for path in ("/", "/?token=x", f"/?token={server.token}")] == [403, 403, 200]
    for wrong in {"papers": [-1]}, {"value": " "}, {"value": "*"}, {"decision": "maybe"}, {"other": 1}:
        assert server.request("/api/decide", change | wrong)[0] == 400
    assert not Path("edges.decisions.csv").exists()
    server.process.send_signal(signal.SIGINT)
    ended = finish(server.process)
    assert (ended.code, "--decisions edges.decisions.csv" in ended.out, server.token in ended.err) == (0, True, False)


def test_two_servers_on_one_file_lose_no_decision(review):
    files = write_tables(homophilous(60)[0])
    servers = [review(*files), review(*files)]

    def reject(number):
        servers[number % 2].ask("decide", papers=[number % 5], value=f"=v{number}", decision="reject", was=None)

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(reject, range(60)))
    saved = [row.change.value for row in read_decisions(Path("edges.decisions.csv")).rows]
    assert sorted(saved) == sorted(f"=v{number}" for number in range(60))
    assert ",=v" not in Path("edges.decisions.csv").read_text()


def test_a_port_that_is_taken_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert cli("review", *write_tables(homophilous(60)[0]), "--port", port).refused(2, f"port {port}", "--port")
