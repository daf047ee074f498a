"""The commands `accept` and `reject`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ..core.decisions import ALL_OTHERS, Decision
from ..pipeline.options import Job, Login
from .flags import IDENTITY, LOGIN, Config, Given, Json, Node, with_flags
from .sources import job_in_neo4j
from .terminal import say, say_json

Undo = Annotated[bool, typer.Option("--undo", help="Take that decision back.")]


@with_flags(Job, Login, only=(*IDENTITY, "key", *LOGIN))
def accept(
    given: Given,
    node: Node,
    values: Annotated[list[str], typer.Argument(metavar="VALUE...", help="Predicted or not.", show_default=False)],
    undo: Undo = False,
    config: Config = None,
    json: Json = False,
) -> None:
    """Keep values first among a node's predictions in Neo4j, and learn from them."""
    _decide(given, config, node, values, "accept", undo, json)


@with_flags(Job, Login, only=(*IDENTITY, "key", *LOGIN))
def reject(
    given: Given,
    node: Node,
    values: Annotated[
        list[str] | None,
        typer.Argument(metavar="[VALUE]...", help="Without one: all that are not accepted.", show_default=False),
    ] = None,
    undo: Undo = False,
    config: Config = None,
    json: Json = False,
) -> None:
    """Never predict these values for a node in Neo4j again."""
    _decide(given, config, node, values or [], "reject", undo, json)


def _decide(
    given: Given, config: Path | None, node: str, values: list[str], decision: Decision, undo: bool, json: bool
) -> None:
    from ..pipeline.jobs.decide import decide

    with job_in_neo4j(given, config, as_recorded=True) as (database, job):
        decisions = decide(database, job, node, values, decision, undo)
    if json:
        return say_json(asdict(decisions))
    rejected = ["all that is not accepted" if value == ALL_OTHERS else value for value in decisions.rejected]
    return say(
        f"Node       {decisions.node}",
        f"Accepted   {'; '.join(decisions.accepted) or 'nothing'}",
        f"Rejected   {'; '.join(rejected) or 'nothing'}",
        "The next sync brings its predictions into line.",
    )
