"""The function that completes exports."""

import os
from pathlib import Path
from typing import Any, Unpack

from ...core.errors import InputError
from ..complete import run as completion
from ..options import COMPLETE_OPTIONS, Options, names_of
from .arguments import CompleteArguments, names_arguments
from .result import Result, result_of
from .sources import as_paths, check_names, file_options_in

Destination = str | os.PathLike[str] | None


@names_arguments
def complete(
    files: Any,
    output: Destination = None,
    *,
    map: Destination = None,
    report: Destination = None,
    write_thesaurus: Destination = None,
    min_keywords: int = 1,
    force: bool = False,
    **options: Unpack[CompleteArguments],
) -> Result:
    """Copy one or more exports, with their missing keywords filled in. The result's `copies` says where they are.

    `files` is a path, a pattern or a list of those. `output` is the copy, or for several files a folder; by default
    each copy lies beside its original. `map`, `report` and `write_thesaurus` name further files to write. Papers with
    fewer than `min_keywords` are topped up. `force` replaces outputs that exist. Raises InputError.
    """
    check_names(options, list(COMPLETE_OPTIONS))
    if not (paths := as_paths(files)):
        raise InputError(f"complete takes paths, but got a {type(files).__name__}. For a data frame, use solve.")
    outputs = completion.Outputs(
        copies=os.path.expanduser(output) if output else None,  # noqa: PTH111  A path would lose a final slash.
        keyword_map=_path(map),
        report=_path(report),
        thesaurus=_path(write_thesaurus),
        force=force,
    )
    chosen = {name: value for name, value in options.items() if name in names_of(Options)}
    return result_of(completion.complete(paths, file_options_in(options), chosen, outputs, min_keywords))


def _path(destination: Destination) -> Path | None:
    return Path(destination).expanduser() if destination else None
