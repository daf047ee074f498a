"""What a release promises, observed from outside: its names, flags and JSON keys, and what it stores.

`python tests/release/record.py` saves these observations once, at the commit of a release.
"""

import dataclasses
import inspect
from pathlib import Path

import networkx as nx
import typer
from neo4j.time import DateTime

import happygraph
from happygraph.cli.main import app
from support.commands import ROOT, cli
from support.graphs import homophilous, write_tables

JOB_FILE = """version = 1
keep-runs = 20

[jobs.nightly]
label = ["Paper"]
relationship = "CITES"
where = "n.id >= 0"
property = "attribute"
prefix = "topic"
text = ["title"]
min_confidence = 0.3
exact-values = true
seed = 7
schedule = "0 3 * * *"

[jobs.assigned]
label = "Paper"
algorithm = "optimize"
objective = "soft"
rho = 0.6
work-limit = 0.01
"""
# The arguments of each recorded job's sync. The job file is in the working folder for the last only.
STORED_JOBS = {
    "lists": ["--label", "Paper", "--property", "keywords", "--text", "title", "--top", "2"],
    "in-place": ["--label", "Paper", "--in-place"],
    "job-file": ["--job", "assigned"],
}
# From 1.2.0 on, a job with a model and decisions is recorded too.
DECIDED_JOB = [*STORED_JOBS["lists"], "--refit-every", "7d"]


def papers():
    graph, truth = homophilous(40, 3, known_share=0.5)
    for node, data in graph.nodes(data=True):
        if data:
            data["keywords"] = [data["attribute"], f"tag {node % 4}"]
        data["title"] = f"On {truth[node]}" if node % 2 else "Untitled"
    return nx.DiGraph(list(graph.edges)), dict(graph.nodes(data=True))


def add_papers(db):
    graph, properties = papers()
    nx.set_node_attributes(graph, properties)
    db.add(graph)


def flags():
    """Return the flags that each command accepts, whether or not its help shows them."""
    group = typer.main.get_command(app)
    return {
        name: sorted(
            {"--help"}
            | {flag for each in command.params for flag in (*each.opts, *each.secondary_opts) if flag.startswith("--")}
        )
        for name, command in {"": group, **group.commands}.items()
    }


def python_names():
    """Return each public name's parameters with their defaults, and its bases and attributes if it is a class."""
    return {name: _describe(getattr(happygraph, name)) for name in happygraph.__all__}


def _describe(thing):
    facts = []
    if inspect.isclass(thing):
        facts += [f"is a {base.__name__}" for base in thing.__mro__ if issubclass(base, Exception)]
        fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
        facts += [f"has {name}" for name in sorted({*fields, *vars(thing)}) if not name.startswith("_")]
    if inspect.isfunction(thing) or thing is happygraph.Job:
        for place, parameter in enumerate(inspect.signature(thing).parameters.values()):
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            position = f" in place {place}" if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else ""
            facts.append(f"takes {parameter.name}{default}{position}")
    return facts


def json_keys(db):
    """Run every command that has `--json`, and return the path of each key that it prints."""
    files = write_tables(homophilous(60, known_share=0.6)[0])
    export = ROOT / "examples/savedrecs.txt"
    assert cli("solve", export, "--save-model", "model.npz").code == 0
    commands = {
        "complete": ["complete", export, "--output", "done.txt"],
        "suggest": ["suggest", "Motion planning", "--model", "model.npz"],
        "solve": ["solve", *files],
        "evaluate": ["evaluate", *files, "--algorithm", "predict"],
        "explain": ["explain", 0, *files],
        "load": ["load", *files],
        "sync": ["sync", "--label", "Node"],
        **{name: ["query", name] for name in ("predictions", "least-happy", "disagreeing", "counts")},
        "accept a value": ["accept", 0, "topic 0"],
        "reject a value": ["reject", 1, "topic 0"],
        "accept": ["query", "accept", "--yes"],
        "status": ["status"],
        "clear": ["clear", "--label", "Node", "--yes"],
    }
    return {name: sorted(set(_paths(cli(*words, "--json").json))) for name, words in commands.items()}


def _paths(document, start=""):
    if isinstance(document, list):
        for item in document:
            yield from _paths(item, f"{start}[]")
    elif isinstance(document, dict):
        for key, value in document.items():
            yield f"{start}.{key}"
            yield from _paths(value, f"{start}.{key}")


def dump(db):
    """Return all nodes, relationships and constraints in a form that JSON can hold."""

    def plain(properties):
        return {
            name: {"datetime": value.iso_format()} if isinstance(value, DateTime) else value
            for name, value in sorted(properties.items())
        }

    nodes = db.run("MATCH (n) RETURN labels(n)[0], properties(n) ORDER BY n.id")
    return {
        "constraints": [text for [text] in db.run("SHOW CONSTRAINTS YIELD createStatement")],
        "nodes": [[label, plain(properties)] for label, properties in nodes],
        "citations": db.run("MATCH (a)-[:CITES]->(b) RETURN a.id, b.id ORDER BY a.id, b.id"),
    }


def restore(db, dumped):
    for text in dumped["constraints"]:
        db.run(text)
    for label, properties in dumped["nodes"]:
        typed = {
            name: DateTime.from_iso_format(value["datetime"]) if isinstance(value, dict) else value
            for name, value in properties.items()
        }
        db.run(f"CREATE (n:{label}) SET n = $properties", properties=typed)
    db.run(
        "UNWIND $links AS link MATCH (a:Paper {id: link[0]}), (b:Paper {id: link[1]}) CREATE (a)-[:CITES]->(b)",
        links=dumped["citations"],
    )


def recordings():
    """Return the folder of each recorded release."""
    return sorted(path.parent for path in Path(__file__).parents[1].glob("release/*/surface.json"))
