"""A program written against a release keeps working: later ones may add, but never take away."""

import json

import pytest

import happygraph
from happygraph.connector.server.local import free_port
from support import releases
from support.commands import cli
from support.graphs import homophilous, network, write_tables

each_release = pytest.mark.parametrize("release", releases.recordings(), ids=lambda folder: folder.name)


def lost(release, part, today):
    promised = json.loads((release / "surface.json").read_text())[part]
    assert promised
    return [(name, fact) for name, facts in promised.items() for fact in facts if fact not in today.get(name, [])]


def test_the_first_release_is_recorded():
    assert releases.recordings()[0].name == "1.0.0"


@each_release
def test_every_flag_is_still_there(release):
    assert lost(release, "flags", releases.flags()) == []


@each_release
def test_every_python_name_argument_and_default_is_still_there(release):
    assert lost(release, "python", releases.python_names()) == []


@each_release
def test_every_json_key_is_still_there(release, db):
    assert lost(release, "json", releases.json_keys(db)) == []


def test_solve_takes_every_released_option():
    options = {"weight": "weight", "text": "title", "separator": ";", "top": 1, "exact_values": True, "seed": 1}
    options |= {"algorithm": "predict", "objective": "soft", "rho": 0.5, "q": 2, "min_confidence": 0.0}
    graph = network([(0, 1)], {0: "owls"})
    graph.nodes[1]["title"] = "Owls"
    result = happygraph.solve(graph, property="attribute", time_limit=1, work_limit=1, **options)
    assert (result.predictions, result.confirmations) == ({1: ["owls"]}, {1: ["owls"]})


def test_exit_codes_keep_their_meanings(db):
    db.add(homophilous(400)[0])
    sync = "sync", "--label", "Paper"
    assert cli("solve", *write_tables(network([(0, 1)], {0: "A"}))).code == 0
    assert cli("solve", "absent.csv").code == 2
    assert cli(*sync, "--uri", f"bolt://127.0.0.1:{free_port()}").code == 3
    assert cli("status", "--max-age", "1h").code == 6
    assert cli(*sync).code == 0
    db.run("MATCH ()-[r]->() DELETE r")
    assert cli(*sync).code == 5
    db.run("""MATCH (j:HappygraphJob)
              SET j.lease_run = 'x', j.lease_holder = 'elsewhere b 1',
                  j.lease_expires = datetime() + duration('PT1H')""")
    assert cli(*sync).code == 4


@pytest.mark.parametrize(("failure", "code"), [(MemoryError, 1), (KeyboardInterrupt, 130)])
def test_exit_codes_for_a_full_memory_and_ctrl_c(monkeypatch, failure, code):
    def fail(*_, **__):
        raise failure

    monkeypatch.setattr("happygraph.cli.analysis.read_source", fail)
    assert cli("solve", "edges.csv").code == code
