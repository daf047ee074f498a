"""Adding a line to a thesaurus in its own form, and taking it out again."""

import csv
import io
from pathlib import Path

from ...core.errors import InputError
from ...core.flags import flag
from ..decoding import InputFile
from ..output import edited
from ..tables.containers import is_plain_text
from ..tables.delimited import find_header
from ..tables.headings import plain
from .thesaurus import IS_HEADER, read_thesaurus

_NEW_FILE = b"label\treplace by\n"


def change_replacement(path: Path, label: str, term: str, undo: bool = False) -> None:
    """An empty `term` excludes the label. The file changes only if it can still be read afterwards."""
    with edited(path) as draft:
        if path.exists() and not is_plain_text(InputFile(path)):
            raise InputError(f"A line cannot be added to {path}. Save it as plain text, and name that.")
        draft.write_bytes((path.exists() and path.read_bytes()) or _NEW_FILE)
        try:
            file = InputFile(draft)
            lines = _changed(list(file.written_lines()), _line_for(file, label, term), undo)
            draft.write_bytes("".join(lines).encode(file.exact_encoding))
            read_thesaurus(InputFile(draft))
        except UnicodeEncodeError:
            raise InputError(f"The encoding of {path} lacks a letter of this keyword. Save it as UTF-8.") from None
        except InputError as error:
            raise InputError(str(error).replace(str(draft), str(path))) from None


def _changed(lines: list[str], line: str, undo: bool) -> list[str]:
    if undo:
        return [other for other in lines if other.rstrip("\r\n") != line]
    end = lines[0][len(lines[0].rstrip("\r\n")) :] or "\n"
    return [*lines, "" if lines[-1].endswith(("\r", "\n")) else end, line + end]


def _line_for(file: InputFile, label: str, term: str) -> str:
    if found := find_header(file.head_text, IS_HEADER):
        skip, delimiter = found
        names = next(csv.reader([file.head_text.split("\n")[skip]], delimiter=delimiter))
        cells = [{"label": label, "replaceby": term}.get(plain(name), "") for name in names]
    elif term:
        delimiter = next((mark for mark in "\t;," if mark in file.head_text), ";")
        cells = [term, label]
    else:
        raise InputError(
            f"{file} is a list of synonyms, which cannot exclude one. Give that to {flag('exclude')} instead."
        )
    csv.writer(line := io.StringIO(), delimiter=delimiter, lineterminator="").writerow(cells)
    return line.getvalue()
