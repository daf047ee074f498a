"""The one way in for files: every command finds its reader here."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from ..core.errors import InputError, suggestion
from ..core.flags import flag
from .bibliographic.columns import describes_papers, field_of, has_database_id, has_titles
from .decoding import InputFile
from .source import DEFAULT_PROPERTY, FileGraph, FileSource
from .tables import parquet
from .tables.containers import rows_from_header
from .unsupported import unsupported_format
from .xml import root_name


class Reader(NamedTuple):
    """A module in `bibliographic` has `papers(file)`, and any other has `read(file, files)`."""

    name: str  # For `--format`.
    module: str  # Imported only when needed, because some libraries are slow to load.
    recognises: Callable[[InputFile], object]

    @property
    def is_export(self) -> bool:
        return self.module.startswith("bibliographic.")

    def load(self) -> ModuleType:
        return import_module(f".{self.module}", __package__)


def _starts(pattern: str, within: int = 5_000) -> Callable[[InputFile], object]:
    """Look for a line that starts so, near the top."""
    return lambda file: re.search(f"(?m)^[ \t]*(?:{pattern})", file.head_text[:within])


def _is_json_with(pattern: str) -> Callable[[InputFile], object]:
    return lambda file: re.match(r'\s*[\[\s]*\{\s*"', file.head_text) and re.search(pattern, file.head_text)


def _is_openalex(file: InputFile) -> object:
    if parquet.is_parquet(file):
        names = set(parquet.names(file))
        return {"id", "referenced_works"} <= names and "keywords.display_name" not in names  # Or it is a flat table.
    is_empty_page = re.fullmatch(r'\s*(?:\[\s*\]\s*|\{\s*"meta".*"results"\s*:\s*\[\s*\].*)', file.head_text, re.DOTALL)
    return is_empty_page or _is_json_with(r'"id"\s*:\s*"(https?:\\?/\\?/openalex.org\\?/)?W\d')(file)


PAPERS = Reader("paper-table", "bibliographic.table", lambda file: rows_from_header(file, describes_papers) is not None)
TABLE = Reader("table", "tables.graph", lambda _: True)
# The first that recognises a file's content reads it.
READERS = [
    Reader("pubmed-xml", "bibliographic.pubmed_xml", lambda file: (root_name(file) or "").startswith("Pubmed")),
    Reader("graphml", "graphs.graphml", lambda file: root_name(file) == "graphml"),
    Reader("gexf", "graphs.gexf", lambda file: root_name(file) == "gexf"),
    Reader("node-link", "graphs.node_link", _is_json_with(r'"(nodes|links|edges)"\s*:\s*\[\s*(\]|\{(?!\s*"data"))')),
    Reader("openalex", "bibliographic.openalex", _is_openalex),
    Reader(
        "csl-json", "bibliographic.csl_json", _is_json_with(r'"(issued|container-title)"\s*:|"type"\s*:\s*"article-')
    ),
    Reader(
        "endnote-xml",
        "bibliographic.endnote_xml",
        lambda file: root_name(file) == "xml" and "<records" in file.head_text,
    ),
    Reader("wos", "bibliographic.wos_plain", _starts(r"FN .*\n\s*VR |PT [A-Z]\s*\n[A-Z]{2} ")),
    Reader("medline", "bibliographic.medline", _starts(r"PMID- *\d|OWN - ERIC")),
    Reader("ris", "bibliographic.ris", _starts(r"TY {1,2}- +\w+\s*\n")),
    Reader("endnote", "bibliographic.endnote_tagged", _starts(r"%0 \S.*\s+%\S ")),
    PAPERS,
    Reader("bibtex", "bibliographic.bibtex", _starts(r"@[A-Za-z]+\s*[{(][^=]*?,\s*[\w-]+\s*=", 50_000)),
    Reader("gml", "graphs.gml", _starts(r"(?:Creator .*)?graph\s*\[")),
    Reader("col", "graphs.col", _starts(r"[pP][ \t]+[A-Za-z]+[ \t]+\d+[ \t]+\d+")),
    TABLE,
]
_OTHER_NAMES = dict.fromkeys(("wos-table", "scopus-csv", "lens-csv"), PAPERS)
_BY_ENDING = {"col": "col", "gml": "gml", "graphml": "graphml", "gexf": "gexf", "bib": "bibtex", "ris": "ris"}


def read_files(files: FileSource) -> FileGraph:
    [graph] = read_in_parts(files, None)
    return graph


def read_in_parts(files: FileSource, part_size: int | None) -> Iterator[FileGraph]:
    """Exports come in parts of about this many records, unless decisions must find their papers among all."""
    found, skipped = find_readers(files)
    file, reader = found[0]
    if reader is not TABLE and (misplaced := set(files.table_options()) - {"id" * (not reader.is_export)}):
        raise InputError(f"{file} holds the whole graph. Leave out {' and '.join(map(flag, sorted(misplaced)))}.")
    if all(reader.is_export for _, reader in found):
        from .bibliographic.graph import read_exports

        for file, _ in found:
            file.can_skip = True
            file.skips_broken = files.skip_broken
        exports = [(file, reader.load().papers(file)) for file, reader in found]
        graphs = read_exports(exports, files, None if files.decisions else part_size)
    elif len(found) > 1:
        other = next(file for file, reader in found if not reader.is_export)
        raise InputError(
            f"{other} is not a bibliographic export, and only those can be read together. Leave it out; or for "
            f"tables, give the links alone, and the nodes after {flag('nodes')}."
        )
    elif files.skip_broken:
        raise InputError(f"{flag('skip_broken')} is for bibliographic exports, and {file} is none. Leave it out.")
    else:
        graphs = iter([reader.load().read(file, files)])
    return map(partial(_finished, files, skipped), graphs)


def _finished(files: FileSource, skipped: list[Path], graph: FileGraph) -> FileGraph:
    if files.decisions:
        from .decisions import add_decisions

        add_decisions(graph.raw, files.decisions)
    if skipped:
        graph.raw.warnings.append(f"Skipped what is not a bibliographic export: {', '.join(map(str, skipped[:10]))}.")
    return graph


def is_export(path: Path) -> bool:
    return _recognise(InputFile(path)).is_export


def find_readers(files: FileSource) -> tuple[list[tuple[InputFile, Reader]], list[Path]]:
    """Return each file with its reader, and the files in folders that are passed over."""
    found = []
    skipped = []
    for path in files.paths:
        if not path.is_dir():
            file = InputFile(path, files.encoding)
            found.append((file, _reader_of(file, files)))
            continue
        before = len(found)
        for inner in sorted(path.rglob("*")):
            if inner.is_file() and not any(part.startswith((".", "~$")) for part in inner.relative_to(path).parts):
                file = InputFile(inner, files.encoding)
                reader = _named(files.format) if files.format else _recognise(file)
                found += [(file, reader)] * reader.is_export
                skipped += [inner] * (not reader.is_export)
        if len(found) == before:
            raise InputError(f"The folder {path} holds no bibliographic export. Name a file.")
    return found, skipped


def _reader_of(file: InputFile, files: FileSource) -> Reader:
    if not file.head_text.strip():
        raise InputError(f"{file} is empty. Export or copy it again.")
    if files.format:
        return _named(files.format)
    reader = _recognise(file)
    if files.for_completing and reader is TABLE and not unsupported_format(file):
        return PAPERS if rows_from_header(file, has_titles) else TABLE
    # Whoever names the columns of an export wants it read as a plain table.
    is_tabular = reader is PAPERS or (reader.is_export and parquet.is_parquet(file))
    if is_tabular and (files.table_options() or _needs_other_columns(file, files)):
        return TABLE
    if reader is TABLE and (name := unsupported_format(file)):
        names = ", ".join(reader.name for reader in READERS)
        raise InputError(
            f"{file} is {name}, which happygraph does not read. It reads {names}; a table may be CSV, TSV, Excel or "
            f"Parquet. Export one of those, or name the format with {flag('format')}."
        )
    return reader


def _needs_other_columns(file: InputFile, files: FileSource) -> bool:
    """A table that only looks like an export may be the user's own, with columns that a paper has no place for."""
    names = {column.name for column in files.columns()} - {DEFAULT_PROPERTY}
    return not all(map(field_of, names)) and len(files.paths) == 1 and not rows_from_header(file, has_database_id)


def _recognise(file: InputFile) -> Reader:
    """Go by content. The ending decides only for a file that looks like nothing, to give its format's own error."""
    reader = next(reader for reader in READERS if reader.recognises(file))
    is_shapeless = reader is TABLE and not unsupported_format(file) and "," not in file.head_text.partition("\n")[0]
    return _named(_BY_ENDING[file.ending]) if is_shapeless and file.ending in _BY_ENDING else reader


def _named(name: str) -> Reader:
    by_name = {reader.name: reader for reader in READERS} | _OTHER_NAMES
    if name not in by_name:
        raise InputError(f"There is no format {name!r}. {suggestion(name, by_name, most=len(by_name))}")
    return by_name[name]
