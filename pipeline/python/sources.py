"""From whatever a Python function is given to a dataset."""

import os
from collections.abc import Mapping
from dataclasses import replace
from glob import glob
from pathlib import Path
from typing import Any

import networkx as nx
from scipy import sparse

from ...core.errors import InputError, suggestion
from ...core.flags import flag
from ...core.graph.dataset import Dataset
from ...formats.decisions import add_decisions
from ...formats.graphs.frames import from_frames, is_frame
from ...formats.graphs.matrices import from_matrix
from ...formats.graphs.networkx import from_networkx
from ...formats.source import FileSource
from ..options import FileOptions, Options, columns_of, evidence_of, names_of
from ..solve.files import read_dataset
from ..solve.task import algorithm_of, dataset_of


def check_names(arguments: Mapping[str, Any], allowed: list[str]) -> None:
    for name in sorted(arguments.keys() - allowed):
        raise InputError(f"There is no option {name!r}. {suggestion(name, allowed)}")


def as_paths(graph: Any) -> list[Path] | None:
    """Return the files that a path, a pattern or a list of them names; or None if it is something else."""
    listed = graph if isinstance(graph, list | tuple) and graph else [graph]
    if not all(isinstance(each, str | os.PathLike) for each in listed):
        return None
    names = [str(Path(each).expanduser()) for each in listed]
    return [Path(path) for name in names for path in ([name] if Path(name).exists() else sorted(glob(name)) or [name])]  # noqa: PTH207


def file_options_in(arguments: Mapping[str, Any]) -> FileOptions:
    chosen = {name: value for name, value in arguments.items() if name in names_of(FileOptions)}
    if (nodes := chosen.get("nodes")) is not None and not isinstance(nodes, str | os.PathLike):
        raise InputError("The links are a file, so nodes= must be one too. Or give both as data frames.")
    chosen["nodes"] = nodes and str(Path(nodes).expanduser())
    return FileOptions(**chosen)


def read(graph: Any, arguments: Mapping[str, Any], split_by: str | None = None) -> tuple[Dataset, Options]:
    check_names(arguments, [*names_of(Options), *names_of(FileOptions)])
    options = Options(**{name: value for name, value in arguments.items() if name in names_of(Options)})
    algorithm_of(options)
    if paths := as_paths(graph):
        return read_dataset(paths, file_options_in(arguments), options, split_by)
    evidence = evidence_of(options, split_by)
    source = FileSource(paths=(), property=options.property, weight=options.weight, evidence=evidence)
    if isinstance(graph, nx.Graph):
        _refuse_others(arguments, "a NetworkX graph")
        raw = from_networkx(graph, columns_of(options, split_by), options.weight)
    elif sparse.issparse(graph):
        _refuse_others(arguments, "a matrix", "nodes")
        raw = from_matrix(graph, arguments.get("nodes"), source)
    elif is_frame(graph):
        _refuse_others(arguments, "data frames", "nodes", "id", "source", "target")
        named = {name: arguments.get(name) for name in ("id", "source", "target")}
        raw = from_frames(graph, arguments.get("nodes"), replace(source, **named))  # type: ignore[arg-type]
    else:
        raise InputError(
            "Expected a NetworkX graph, a data frame of links, a sparse matrix or paths, "
            f"but got a {type(graph).__name__}."
        )
    if path := FileOptions(decisions=arguments.get("decisions")).decisions:
        add_decisions(raw, Path(path))
    return dataset_of(raw, options), options


def _refuse_others(arguments: Mapping[str, Any], what: str, *useful: str) -> None:
    for name in names_of(FileOptions):
        if name not in (*useful, "decisions") and arguments.get(name) is not None:
            raise InputError(f"{flag(name)} has no meaning for {what}. Leave it out.")
