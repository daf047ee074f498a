"""Jobs on files: reading a dataset, and writing its result as CSV."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ...core.graph.dataset import Dataset
from ...core.progress import progress
from ...formats.output import whole_file, write_csv
from ...formats.registry import read_files
from ...formats.source import FileGraph, FileSource
from ..options import FileOptions, Options, evidence_of
from .node_results import NodeResults
from .task import dataset_of, terminology_of

CHUNK = 2_000
Chosen = TypeVar("Chosen", bound=Options)


def source_of(
    paths: Sequence[Path], file_options: FileOptions, options: Options, split_by: str | None = None
) -> FileSource:
    named: dict[str, Any] = asdict(file_options)
    named |= {name: named[name] and Path(named[name]) for name in ("nodes", "decisions")}
    evidence = evidence_of(options, split_by)
    return FileSource(paths=tuple(paths), property=options.property, weight=options.weight, evidence=evidence, **named)


def origin_of(paths: Sequence[Path]) -> str:
    names = [path.resolve().name for path in paths]
    return ", ".join(names) if len(names) <= 3 else f"{names[0]} and {len(names) - 1:,} more files"


def read_graph(
    paths: Sequence[Path], file_options: FileOptions, options: Options, split_by: str | None = None
) -> FileGraph:
    progress(f"Reading {paths[0].name}")
    return announced(paths, read_files(source_of(paths, file_options, options, split_by)))


def announced(paths: Sequence[Path], graph: FileGraph) -> FileGraph:
    graph.raw.origin = origin_of(paths)
    for note in graph.notes:
        logging.getLogger("happygraph").info("%s", note)
    return graph


def read_dataset(
    paths: Sequence[Path], file_options: FileOptions, options: Options, split_by: str | None = None
) -> tuple[Dataset, Options]:
    """Return the dataset, and the options with what the reader found, such as an export's property and texts."""
    terminology = terminology_of(options)
    graph = read_graph(paths, file_options, options, split_by=split_by)
    options = with_layout(options, graph)
    return dataset_of(graph.raw, options, terminology), options


def with_layout(options: Chosen, graph: FileGraph) -> Chosen:
    values, texts, separator = graph.layout
    return replace(
        options,
        property=values or options.property,
        text=texts or options.text,
        separator=options.separator or separator,
    )


def write_rows(path: Path, by_node: NodeResults) -> None:
    """Write one row a node, in the order in which they were read."""
    with whole_file(path) as file:
        write_csv(file, list(by_node.columns(np.zeros(0, np.int64))), _chunks(by_node))


def _chunks(by_node: NodeResults) -> Iterator[Iterable[list[Any]]]:
    order = np.argsort(by_node.dataset.source_rows)
    for start in range(0, len(order), CHUNK):
        progress("Writing", start, len(order))
        yield by_node.columns(order[start : start + CHUNK]).values()
