"""Record what the installed release promises and stores. Run it once, at the commit of a release."""

import contextlib
import json
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import pytest

from happygraph.connector.server.local import LocalServer
from support import releases
from support.commands import cli
from support.servers import Graph


def record(db, folder):
    surface = {"flags": releases.flags(), "python": releases.python_names(), "json": releases.json_keys(db)}
    save(folder / "surface.json", surface)
    (folder / "happygraph.toml").write_text(releases.JOB_FILE)
    for name, arguments in releases.STORED_JOBS.items():
        db.wipe()
        releases.add_papers(db)
        config = ["--config", folder / "happygraph.toml"] if "--job" in arguments else []
        assert cli("sync", *arguments, *config).code == 0
        save(folder / f"{name}.json", {"arguments": arguments, **releases.dump(db)})
    record_decided(db, folder)


def record_decided(db, folder):
    db.wipe()
    releases.add_papers(db)
    assert cli("sync", *releases.DECIDED_JOB).code == 0
    (first, predicted), (second, _), *_ = sorted(db.column("keywords_predicted").items())
    for command in ("reject", first, predicted[0]), ("accept", second, "owls"), ("sync", *releases.DECIDED_JOB):
        assert cli(*command).code == 0
    save(folder / "decided.json", {"arguments": releases.DECIDED_JOB, **releases.dump(db)})


def save(path, document):
    """Write one line for each node, command or name, so that the file can be read and compared."""
    parts = []
    for key, value in document.items():
        if isinstance(value, dict):
            text = "{\n" + ",\n".join(f"  {json.dumps(name)}: {json.dumps(value[name])}" for name in value) + "\n}"
        elif key == "nodes":
            text = "[\n" + ",\n".join(f"  {json.dumps(node)}" for node in value) + "\n]"
        else:
            text = json.dumps(value)
        parts.append(f"{json.dumps(key)}: {text}")
    path.write_text("{\n" + ",\n".join(parts) + "\n}\n")


if __name__ == "__main__":
    destination = Path(__file__).parent.resolve() / version("happygraph")
    destination.mkdir()  # A release is never recorded twice.
    with (
        tempfile.TemporaryDirectory() as scratch,
        contextlib.chdir(scratch),
        LocalServer(Path("neo4j")) as server,
        pytest.MonkeyPatch.context() as environment,
    ):
        graph = Graph(server.connection)
        graph.use(environment)
        environment.setenv("XDG_CACHE_HOME", scratch)
        with graph.driver:
            record(graph, destination)
