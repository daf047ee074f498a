"""Files out: written whole or not at all, and safe to open in a spreadsheet."""

import csv
import os
import re
import shutil
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from types import NoneType
from typing import Any, TextIO

from ..core.errors import InputError

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_FORMULA_IN_LIST = re.compile(f";(?:{_FORMULA.pattern})")
_NUMBER = re.compile(r"[+-]\d*\.?\d+([eE][+-]?\d+)?")


def check_destination(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse before the work, not after it."""
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise InputError(f"{path} is also an input. Write to another file.")
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file in it.")
    if not _is_device(path) and not os.access(path.resolve().parent, os.W_OK):
        raise InputError(f"Cannot write {path}: its folder is missing or read-only. Choose another place.")


def _is_device(path: Path) -> bool:
    return path.exists() and not path.is_file()


@contextmanager
def draft_of(path: Path, keeps_mode: bool = True) -> Iterator[Path]:
    """Give a place beside `path` to write to, and move that file into place only when the block has ended well."""
    target = path if _is_device(path) else path.resolve()
    draft = target if _is_device(path) else target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        yield draft
        if draft != target:
            if keeps_mode and target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
    finally:
        if draft != target:
            draft.unlink(missing_ok=True)


@contextmanager
def whole_file(path: Path) -> Iterator[TextIO]:
    with draft_of(path) as draft, draft.open("w", encoding="utf-8", errors="replace", newline="") as file:
        yield file


@contextmanager
def edited(path: Path) -> Iterator[Path]:
    """Give a draft for a file that several processes change in turn. At the end of the block it is on the disk."""
    from filelock import FileLock

    check_destination(path)
    with FileLock(path.resolve().with_name(f".{path.name}.lock")), draft_of(path) as draft:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())


def cell_text(value: Any) -> str:
    """Join lists with `;`, and mark with an apostrophe any text that a spreadsheet would run as a formula.

    >>> cell_text(["=1+1", "-1", True])
    "'=1+1;-1;true"
    """
    if isinstance(value, list):
        return ";".join(map(cell_text, value))
    if isinstance(value, str):
        return "'" + value if _FORMULA.match(value) and not _NUMBER.fullmatch(value) else value
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def column_text(cells: Sequence[Any]) -> list[str]:
    """Return the `cell_text` of each. One search of the whole column mostly shows that nothing needs marking."""
    kinds = set(map(type, cells)) - {NoneType}
    is_lists = kinds == {list}
    if is_lists:
        kinds = set(map(type, chain.from_iterable(filter(None, cells))))
    if kinds <= {str, float, int}:
        texts = ["" if cell is None else ";".join(map(str, cell)) if is_lists else str(cell) for cell in cells]
        if not _FORMULA_IN_LIST.search(";".join(["", *texts])):
            return texts
    return list(map(cell_text, cells))


def write_csv(file: TextIO, header: Sequence[str], chunks: Iterable[Iterable[Sequence[Any]]]) -> None:
    """Each chunk holds the columns of some rows."""
    writer = csv.writer(file, lineterminator="\r\n")
    writer.writerow(column_text(header))
    for columns in chunks:
        writer.writerows(zip(*map(column_text, columns), strict=True))
