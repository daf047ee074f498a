"""Jobs on files: reading a dataset, and writing its result as CSV."""

import logging
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ..formats.files import read_files
from ..formats.output import whole_file, write_csv
from ..formats.source import FileGraph, FileSource
from ..solvers.graph.dataset import Dataset, build_dataset
from ..solvers.progress import progress
from .options import Columns, Options
from .outcome import Outcome

HEADER = "id", "value", "known", "confidence", "confirmed", "happiness", "happy"
CHUNK = 50_000


def read_graph(path: Path, columns: Columns, options: Options, for_loading: bool = False) -> FileGraph:
    progress(f"Reading {path.name}")
    named: dict[str, Any] = asdict(columns) | {"nodes": Path(columns.nodes) if columns.nodes else None}
    source = FileSource(
        path=path,
        property=options.property,
        weight=options.weight,
        text=tuple(options.text),
        for_loading=for_loading,
        **named,
    )
    graph = read_files(source)
    for note in graph.notes:
        logging.getLogger("happygraph").info("%s", note)
    return graph


def read_dataset(path: Path, columns: Columns, options: Options) -> Dataset:
    return build_dataset(read_graph(path, columns, options).raw, options.separator, options.exact_values)


def write_outcome(path: Path, outcome: Outcome) -> None:
    """Write one row a node, in the order in which they were read."""
    with whole_file(path) as file:
        write_csv(file, HEADER, _rows(outcome))


def _rows(outcome: Outcome) -> Iterator[tuple[Any, ...]]:
    order = np.argsort(outcome.dataset.source_rows)
    for start in range(0, len(order), CHUNK):
        progress("Writing", start, len(order))
        nodes = order[start : start + CHUNK]
        values = zip(outcome.known_values(nodes), outcome.predictions(nodes), strict=True)
        yield from zip(
            [outcome.dataset.ids[node] for node in nodes.tolist()],
            [predicted if known is None else known for known, predicted in values],
            outcome.is_known[nodes].tolist(),
            outcome.confidences(nodes),
            outcome.confirmations(nodes),
            *outcome.scores(nodes),
            strict=True,
        )
