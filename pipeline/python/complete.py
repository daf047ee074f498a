"""The function that completes exports."""

import os
from pathlib import Path
from typing import Any, Unpack

from ...core.errors import InputError
from ..complete import run as completion
from ..options import COMPLETE_OPTIONS, Options, names_of
from .arguments import CompleteArguments, documents, names_arguments
from .result import Result, result_of
from .sources import as_paths, check_names, file_options_in

Destination = str | os.PathLike[str] | None


@names_arguments
@documents(CompleteArguments)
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
    """Copy exports, with their missing keywords filled in. The result's `copies` says where they are.

    For authors' keywords, `new_values` and `balanced` are on unless you switch them off. Raises InputError.

    Args:
        files: A path, a pattern, or a list of those.
        output: The copy, or for several files a folder. By default each copy lies beside its original.
        map: Where to write the keywords' co-occurrence, for VOSviewer.
        report: Where to write an HTML report.
        write_thesaurus: Where to write the joined forms of keywords, for VOSviewer or as `.csv` for bibliometrix.
        min_keywords: Papers that have fewer are topped up.
        force: Replace outputs that exist.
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
