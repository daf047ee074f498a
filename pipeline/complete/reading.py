"""Exports as `complete` reads them: with a writer for each, and the options that suit their keywords."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...core.errors import InputError
from ...core.graph.dataset import Dataset
from ...formats.completion.patching import Writer
from ...formats.completion.registry import writer_for
from ...formats.registry import find_readers, read_files
from ...formats.source import FileGraph, FileSource
from ..options import Options
from ..solve.files import origin_of, with_layout
from ..solve.task import dataset_of, terminology_of
from .destinations import without_earlier_outputs

log = logging.getLogger("happygraph")


def open_exports(source: FileSource) -> tuple[FileSource, list[Writer]]:
    """Return the source with each of its files by name, and a writer for each."""
    source = replace(source, for_completing=True)
    for path in source.paths:
        if path.exists() and not path.is_file() and not path.is_dir():
            raise InputError(f"{path} is a pipe, which cannot be copied. Save the export as a file.")
    found, skipped = find_readers(replace(source, paths=tuple(without_earlier_outputs(source.paths))))
    paths = without_earlier_outputs([*(file.path for file, _ in found), *skipped])
    if others := [str(path) for path in paths if path in skipped]:
        log.warning("Skipped what is not a bibliographic export: %s.", ", ".join(others[:10]))
    exports = {file.path: (file, reader) for file, reader in found if file.path in paths}
    for file, reader in exports.values():
        if not reader.is_export:
            raise InputError(f"{file} is not an export of papers, or has no titles. For other graphs, use `solve`.")
        file.can_skip = True
        file.skips_broken = source.skip_broken
    return replace(source, paths=tuple(exports)), [writer_for(file, reader.name) for file, reader in exports.values()]


def read_exports(
    source: FileSource, chosen: Mapping[str, Any], min_keywords: int = 1
) -> tuple[FileGraph, Dataset, Options]:
    """`chosen` has the options that the user set. The defaults of the others depend on the exports."""
    options = Options(**chosen)
    terminology = terminology_of(options)
    graph = read_files(source)
    graph.raw.origin = origin_of(source.paths)
    options = _options_for(graph, options, chosen, min_keywords)
    dataset = dataset_of(graph.raw, options, terminology)
    if not dataset.values:
        dataset = dataset.with_new_values([""])  # No paper gets it, but score tables need a column.
    return graph, dataset, options


def _options_for(graph: FileGraph, options: Options, chosen: Mapping[str, Any], min_keywords: int) -> Options:
    """OpenAlex's keywords come from a closed list, which new phrases would not fit."""
    options = with_layout(options, graph)
    has_keywords = any(place.keywords for places in graph.places for place in places)
    is_by_authors = graph.has_authors_keywords or not has_keywords
    suited = {"new_values": is_by_authors and bool(options.text), "balanced": is_by_authors}
    defaults: dict[str, Any] = {name: value for name, value in suited.items() if name not in chosen}
    return replace(options, **defaults, top=max(options.top, min_keywords), separator=None if has_keywords else ";")
