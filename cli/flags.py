"""Flags made from the option classes, so that each option is declared once."""

import inspect
from collections.abc import Callable, Collection
from dataclasses import Field, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from ..core.flags import flag_of
from ..pipeline.options import Checked, Login, names_of

Group = TypeVar("Group", bound=Checked)
Given = dict[str, Any]  # The flags that the user gave, by field name.
LOGIN = names_of(Login)
IDENTITY = "name", "label", "property", "prefix"  # What a recorded job is found by.

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object on standard output.")]
Yes = Annotated[bool, typer.Option("--yes", help="Do not ask.")]
Force = Annotated[bool, typer.Option("--force", help="Override a safety stop.")]
Config = Annotated[Path | None, typer.Option(metavar="FILE", help="The job file. [default: happygraph.toml]")]
Report = Annotated[Path | None, typer.Option(metavar="FILE", help="Also write an HTML report.")]
Map = Annotated[
    Path | None, typer.Option("--map", metavar="FILE", help="Also write the keywords' co-occurrence, for VOSviewer.")
]
Node = Annotated[str, typer.Argument(metavar="NODE", help="The node's id, key or DOI.", show_default=False)]
_FILES = "Bibliographic exports, or a folder of them; or one table or graph file."
Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help=_FILES, show_default=False)]
FilesOrNeo4j = Annotated[
    list[Path] | None, typer.Argument(metavar="[FILE]...", help=f"{_FILES} Without one: Neo4j.", show_default=False)
]


def _parameter(spec: Field[Any]) -> inspect.Parameter:
    kind = spec.metadata["rule"].kind
    text = spec.metadata["help"]
    if spec.default not in (None, ()) and kind is not bool:
        text += f" [default: {spec.default:g}]" if kind is float else f" [default: {spec.default}]"
    name = flag_of(spec.name)
    # A switch has an opposite, so that a flag can override the job file both ways.
    declaration = f"{name}/--no-{name[2:]}" if kind is bool else name
    option = typer.Option(None, declaration, help=text, metavar=spec.metadata["metavar"] or None, show_default=False)
    annotation = list[str] | None if kind is tuple else kind | None
    return inspect.Parameter(spec.name, inspect.Parameter.KEYWORD_ONLY, default=option, annotation=annotation)


def with_flags(
    *groups: type[Checked], only: Collection[str] = (), without: Collection[str] = ()
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Add the groups' fields as flags. The command receives those that were given as its `given`."""
    specs = [
        spec
        for group in groups
        for spec in fields(group)
        if spec.name in (only or [spec.name]) and spec.name not in without
    ]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def run(**arguments: Any) -> None:
            flags = {spec.name: arguments.pop(spec.name) for spec in specs}
            command(given={name: value for name, value in flags.items() if value not in (None, [])}, **arguments)

        own = [parameter for name, parameter in inspect.signature(command).parameters.items() if name != "given"]
        parameters = [*own, *map(_parameter, specs)]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def build(group: type[Group], given: Given) -> Group:
    return group(**{name: value for name, value in given.items() if name in names_of(group)})
