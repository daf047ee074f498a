"""The `complete` command."""

from pathlib import Path
from typing import Annotated

import typer

from ..pipeline.options import COMPLETE_OPTIONS, FileOptions, Options, names_of
from .flags import Given, Json, Map, Report, build, with_flags
from .summaries import show_completed
from .terminal import showing_progress


@with_flags(Options, FileOptions, only=COMPLETE_OPTIONS)
def complete(
    given: Given,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Exports, or a folder of them.")],
    output: Annotated[
        str | None,
        typer.Option(metavar="PATH", help="The copy, or for several files a folder. [default: NAME.completed.ENDING]"),
    ] = None,
    keyword_map: Map = None,
    report: Report = None,
    write_thesaurus: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Save the joined forms of keywords for VOSviewer, or as .csv for bibliometrix."
        ),
    ] = None,
    min_keywords: Annotated[int, typer.Option(metavar="N", help="Also top up papers that have fewer keywords.")] = 1,
    force: Annotated[bool, typer.Option("--force", help="Replace outputs that exist.")] = False,
    json: Json = False,
) -> None:
    """Copy an export of papers, with its missing keywords filled in.

    No database is needed. For authors' keywords, --new-values and --balanced are on.
    """
    with showing_progress():
        from ..pipeline.complete import run as completion
        from ..pipeline.first_run.second_core import expect_keywords

        expect_keywords()
        outputs = completion.Outputs(
            copies=output, keyword_map=keyword_map, report=report, thesaurus=write_thesaurus, force=force
        )
        chosen = {name: value for name, value in given.items() if name in names_of(Options)}
        run = completion.complete(files, build(FileOptions, given), chosen, outputs, min_keywords)
    show_completed(run, outputs.others(), json)
