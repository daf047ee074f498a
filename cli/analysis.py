"""The commands that change no database: solve, evaluate, explain and report."""

import time
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

import typer

from ..core.errors import InputError
from ..pipeline.options import MODEL_OPTIONS, FileOptions, Job, Login, Options
from .flags import Config, Files, FilesOrNeo4j, Force, Given, Json, Map, Report, with_flags
from .sources import check_outputs, read_source, write_views
from .summaries import show_evaluation, show_explanation, show_preview, show_result
from .terminal import log, say, say_json, showing_progress

NOT_CSV = ".ris", ".bib", ".nbib", ".enw", ".ciw", ".xml", ".json", ".jsonl", ".xls", ".xlsx", ".parquet"
FOR_WRITING = "in_place", "lease_seconds", "keep_runs", *MODEL_OPTIONS
FOR_SEARCHING = "algorithm", "objective", "rho", "q", "time_limit", "work_limit", "min_confidence"


@with_flags(FileOptions, Options)
def solve(
    given: Given,
    files: Files,
    output: Annotated[Path | None, typer.Option(metavar="FILE", help="Write one CSV row a node.")] = None,
    save_model: Annotated[Path | None, typer.Option(metavar="FILE", help="Also save the model, for suggest.")] = None,
    report: Report = None,
    json: Json = False,
) -> None:
    """Fill in any graph that is in files, without a database."""
    check_outputs(given, files, output, report, save_model)
    if output and output.suffix.lower() in NOT_CSV:
        raise InputError(
            f"--output writes a CSV table, and not a {output.suffix} file. End its name in .csv; or for a copy of an "
            "export with its keywords filled in, run `happygraph complete`."
        )
    with showing_progress():
        from ..pipeline.model import files as model_files
        from ..pipeline.model.kept import check_can_suggest, model_of
        from ..pipeline.solve.files import write_rows
        from ..pipeline.solve.run import solve_dataset

        started = time.perf_counter()
        dataset, options = read_source(files, given)
        if save_model:
            check_can_suggest(options)
        seconds = time.perf_counter() - started
        run = solve_dataset(
            dataset, options, seconds, tested=bool(report), interruptible=True, keeps_model=bool(save_model)
        )
        started = time.perf_counter()
        if output:
            write_rows(output, run.by_node)
        if save_model:
            model_files.save_model(save_model, model_of(run))
        write_views(run, report)
    show_result(replace(run.figures, seconds={**run.figures.seconds, "write": time.perf_counter() - started}), json)
    if not json and not output:
        show_preview(run.by_node, "The first predictions. --output FILE saves them all.")


@with_flags(FileOptions, Job, Login, without=("algorithm", *FOR_WRITING))
def evaluate(
    given: Given,
    files: FilesOrNeo4j = None,
    algorithm: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Repeatable. [default: all but exact]")
    ] = None,
    hide: Annotated[float, typer.Option(metavar="SHARE", help="The share of known values to hide.")] = 0.2,
    split_by: Annotated[
        str | None, typer.Option(metavar="NAME", help="Hide the values that come last by this property, such as year.")
    ] = None,
    report: Report = None,
    config: Config = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Hide some known values and compare the algorithms. Writes nothing."""
    check_outputs(given, files, report)
    with showing_progress():
        from ..pipeline.solve import evaluate as evaluation

        evaluation.check_share(hide)
        dataset, options = read_source(files, given, config, force, split_by)
        scores = evaluation.evaluate(
            dataset, options, algorithm or evaluation.default_algorithms(options.objective), hide
        )
        if report:
            from ..pipeline.report.page import write_report
            from ..pipeline.solve.run import solve_dataset

            write_report(report, solve_dataset(dataset, options, tested=True), scores)
    say_json(asdict(scores)) if json else show_evaluation(scores)
    for warning in scores.warnings:
        log.warning("%s", warning)


@with_flags(FileOptions, Job, Login, without=(*FOR_SEARCHING, *FOR_WRITING))
def explain(
    given: Given,
    node: Annotated[
        str, typer.Argument(metavar="NODE", help="Its id, key or DOI, or words of its title.", show_default=False)
    ],
    files: FilesOrNeo4j = None,
    config: Config = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Show why a paper gets its keywords, or a node its value."""
    with showing_progress():
        from ..pipeline.solve import explain as explanation

        dataset, options = read_source(files, given, config, force)
        reasons = explanation.explain(dataset, options, node)
    if json:
        return say_json(asdict(reasons))
    show_explanation(reasons)
    if not files:
        say("", "This is worked out afresh. What a sync has stored may differ, above all after a quick one.")
    elif dataset.is_list and options.text and not given.keys() & {"new_values", "balanced"}:
        say("", "For authors' keywords, `complete` also uses --new-values --balanced. Add those to see what it gives.")
    return None


@with_flags(FileOptions, Job, Login, without=FOR_WRITING)
def report(
    given: Given,
    files: FilesOrNeo4j = None,
    output: Annotated[Path, typer.Option(metavar="FILE", help="Where to write it.")] = Path("report.html"),
    keyword_map: Map = None,
    config: Config = None,
    force: Force = False,
) -> None:
    """Write an HTML report of what would be filled in."""
    check_outputs(given, files, output, keyword_map)
    with showing_progress():
        from ..pipeline.solve.run import solve_dataset

        run = solve_dataset(*read_source(files, given, config, force), scheduled=not files, tested=True)
        write_views(run, output, keyword_map)
    say(f"Wrote {output}. Open it in a browser.")
