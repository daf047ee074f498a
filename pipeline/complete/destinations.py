"""Where the copies go, and whether they may."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...core.errors import InputError
from ...core.flags import flag
from ...formats.output import check_destination

COMPLETED = ".completed"
ADDED = ".added.csv"
DECISIONS = ".decisions.csv"  # Where `review` saves,
THESAURUS = ".thesaurus.tsv"  # unless it is told otherwise.


class Destination(NamedTuple):
    copy: Path
    listing: Path  # Of the additions.


def without_earlier_outputs(paths: Sequence[Path]) -> list[Path]:
    """A pattern such as `savedrecs*.txt` also matches what the last run wrote beside those files."""
    distinct = list({path.resolve(): path for path in reversed(paths)}.values())[::-1]
    outputs = {
        each for path in distinct for ending in (None, ".xlsx") for each in _with_listing(_completed(path, ending))
    }
    outputs |= {beside(path, ending) for path in distinct for ending in (DECISIONS, THESAURUS)}
    return [path for path in distinct if path not in outputs]


def beside(export: Path, ending: str) -> Path:
    """
    >>> beside(Path("in/a.txt.gz"), DECISIONS).as_posix()
    'in/a.decisions.csv'
    """
    export = export if export.name not in ("", "..") else export.resolve()
    return export.with_name(Path(export.name.removesuffix(".gz")).stem + ending)


def destinations_of(
    exports: Sequence[Path], endings: Sequence[str | None], output: Path | None, is_folder: bool
) -> list[Destination]:
    """`endings` has those of the copies that cannot be in their original's format."""
    copies = [_completed(path, ending) for path, ending in zip(exports, endings, strict=True)]
    if output and is_folder:
        if output.exists() and not output.is_dir():
            raise InputError(
                f"With several files, {flag('output')} names a folder, but {output} is a file. Name a folder."
            )
        common = os.path.commonpath([copy.resolve().parent for copy in copies])
        has_namesakes = len({copy.name for copy in copies}) < len(copies)
        copies = [output / (copy.resolve().relative_to(common) if has_namesakes else copy.name) for copy in copies]
    elif output:
        copies = [output.with_suffix(endings[0]) if endings[0] else output]
    return list(map(_with_listing, copies))


def check_all(outputs: Iterable[Path], inputs: Sequence[Path], new_folder: Path | None, force: bool) -> None:
    seen = set()
    for path in outputs:
        if path.resolve() in seen:
            raise InputError(f"Two of the outputs would be {path}. Rename one, or the file that it is made from.")
        seen.add(path.resolve())
        is_in_new_folder = new_folder and not path.parent.exists() and path.is_relative_to(new_folder)
        if not is_in_new_folder:
            check_destination(path, inputs)
        if path.is_file() and not force:
            raise InputError(f"{path} already exists. Add {flag('force')} to replace it, or choose another name.")


def _completed(path: Path, ending: str | None) -> Path:
    """
    >>> [_completed(Path(name), ending).name for name, ending in (("a.txt.gz", None), ("a.xls", ".xlsx"))]
    ['a.completed.txt.gz', 'a.completed.xlsx']
    """
    is_gzip = path.suffix.lower() == ".gz"
    inner = path.with_suffix("") if is_gzip else path
    return inner.with_name(inner.stem + COMPLETED + (ending or inner.suffix + path.suffix * is_gzip))


def _with_listing(copy: Path) -> Destination:
    return Destination(copy, copy.with_name(copy.name.removesuffix(".csv") + ADDED))
