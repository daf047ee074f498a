"""Jobs on files: reading a dataset, and writing its result as CSV."""

import logging
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ...core.columns import VALUES
from ...core.graph.dataset import Dataset, build_dataset
from ...core.progress import progress
from ...formats.output import whole_file, write_csv
from ...formats.registry import read_files
from ...formats.source import FileGraph, FileSource
from ..options import FileOptions, Options, columns_of
from .node_results import NodeResults

HEADER = "id", "value", "known", "confidence", "confirmed", "happiness", "happy"
CHUNK = 50_000


def read_graph(path: Path, file_options: FileOptions, options: Options, for_loading: bool = False) -> FileGraph:
    progress(f"Reading {path.name}")
    named: dict[str, Any] = asdict(file_options) | {"nodes": Path(file_options.nodes) if file_options.nodes else None}
    source = FileSource(
        path=path,
        property=options.property,
        weight=options.weight,
        evidence=tuple(column for column in columns_of(options) if column.kind is not VALUES),
        for_loading=for_loading,
        **named,
    )
    graph = read_files(source)
    for note in graph.notes:
        logging.getLogger("happygraph").info("%s", note)
    return graph


def read_dataset(path: Path, file_options: FileOptions, options: Options) -> Dataset:
    return build_dataset(read_graph(path, file_options, options).raw, options.separator, options.exact_values)


def write_rows(path: Path, by_node: NodeResults) -> None:
    """Write one row a node, in the order in which they were read."""
    with whole_file(path) as file:
        write_csv(file, HEADER, _rows(by_node))


def _rows(by_node: NodeResults) -> Iterator[tuple[Any, ...]]:
    order = np.argsort(by_node.dataset.source_rows)
    for start in range(0, len(order), CHUNK):
        progress("Writing", start, len(order))
        nodes = order[start : start + CHUNK]
        values = zip(by_node.known_values(nodes), by_node.predictions(nodes), strict=True)
        yield from zip(
            [by_node.dataset.ids[node] for node in nodes.tolist()],
            [predicted if known is None else known for known, predicted in values],
            by_node.is_known[nodes].tolist(),
            by_node.confidences(nodes),
            by_node.confirmations(nodes),
            *by_node.scores(nodes),
            strict=True,
        )
