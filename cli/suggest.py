"""The `suggest` command."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ..core.errors import InputError
from ..core.flags import flag_of
from ..pipeline.options import Job, Login
from .flags import IDENTITY, LOGIN, Config, Given, Json, with_flags
from .sources import job_in_neo4j
from .terminal import say, say_json, say_table, showing_progress


@with_flags(Job, Login, only=(*IDENTITY, "model_folder", *LOGIN))
def suggest(
    given: Given,
    title: Annotated[str, typer.Argument(metavar="TITLE", show_default=False)],
    abstract: Annotated[
        str | None,
        typer.Argument(metavar="[ABSTRACT]", help="With -, it is read from standard input.", show_default=False),
    ] = None,
    model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="From solve --save-model. [default: that of the job in Neo4j]")
    ] = None,
    config: Config = None,
    json: Json = False,
) -> None:
    """Give the keywords for one paper that is in no graph."""
    if model and (given or config):
        raise InputError(f"--model needs no job and no database. Leave out {flag_of(next(iter(given), 'config'))}.")
    if abstract == "-":
        abstract = _standard_input()
    if not title.strip() and not (abstract or "").strip():
        raise InputError("The title is empty. Give the paper's title in quotes, and after it its abstract.")
    with showing_progress():
        from ..pipeline.model import suggest as suggesting
        from ..pipeline.model.files import load_model

        found = suggesting.suggest(load_model(model or _model_of_job(given, config)), title, abstract)
    if json:
        return say_json({"suggestions": list(map(asdict, found))})
    if not found:
        return say("No keyword is likely enough for this text.")
    rows = [[f"{each.confidence:.0%}", each.value, "yes" * each.confirmed, "yes" * each.new] for each in found]
    return say_table(["chance", "keyword", "in the text", "new"], rows)


def _standard_input() -> str:
    try:
        return sys.stdin.buffer.read().decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError("The abstract on standard input is not UTF-8 text. Save it as UTF-8.") from None


def _model_of_job(given: Given, config: Path | None) -> Path:
    from ..pipeline.jobs.model_store import ModelStore

    with job_in_neo4j(given, config, as_recorded=True) as (database, job):
        path = ModelStore(database, job).model_path
    if not path.is_file():
        raise InputError(
            f"This job has no model in {path.parents[1]}. Sync it with --refit-every 7d, name its --model-folder, or "
            "give --model FILE."
        )
    return path
