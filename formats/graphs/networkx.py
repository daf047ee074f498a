"""NetworkX graphs: the user's own, and those that NetworkX parses from a file."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import networkx as nx
import numpy as np

from ...core.columns import VALUES, Column, NodeColumns
from ...core.errors import InputError, suggestion
from ...core.flags import flag
from ...core.graph.raw import RawGraph, both_ways, check_weights
from ..decoding import InputFile
from ..source import DEFAULT_PROPERTY, USUAL_PROPERTIES, FileGraph, FileSource, refuse_leaks
from ..tables.typed import cell_as_text


def from_networkx(
    graph: "nx.Graph[Any]", columns: Sequence[Column], weight: str | None = None, mirror: bool = True
) -> RawGraph:
    """Read any of the four graph classes. `columns` and `weight` name attributes."""
    if not isinstance(graph, nx.Graph):
        raise InputError(f"Expected a NetworkX graph, but got a {type(graph).__name__}.")
    names = _attribute_names(graph)
    for _, name in columns:
        if name not in names:
            raise InputError(f"No node has the attribute {name!r}. {suggestion(name, names)}")
    numbers = {node: number for number, node in enumerate(graph)}
    links = list(graph.edges(data=True))
    sources, targets = np.array([(numbers[u], numbers[v]) for u, v, _ in links], np.int32).reshape(-1, 2).T
    weights = None
    missing = 0
    if weight is not None:
        raw = [data.get(weight) for *_, data in links]
        weights, missing = check_weights(raw, lambda at: f"The link from {links[at][0]!r} to {links[at][1]!r}")
        if links and missing == len(links):
            choices = {str(name) for *_, data in links for name in data}
            raise InputError(f"No link has the attribute {weight!r}. {suggestion(weight, choices)}")
    if mirror and not graph.is_directed():
        sources, targets, weights = both_ways(sources, targets, weights)
    packed = NodeColumns.pack({column: _column(graph, column.name) for column in columns})
    return RawGraph(list(graph), packed, sources, targets, weights, {"missing_weights": missing})


def _attribute_names(graph: "nx.Graph[Any]") -> set[str]:
    return {str(name) for _, data in graph.nodes(data=True) for name in data}


def _column(graph: "nx.Graph[Any]", name: str) -> list[Any]:
    return [data.get(name) for _, data in graph.nodes(data=True)]


@contextmanager
def parsing(file: InputFile, kind: str) -> Iterator[None]:
    """Turn whatever a NetworkX parser raises into one clear error."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # NetworkX lets errors of many types through on malformed files.
        raise InputError(f"{file} is not valid {kind}: {error}. Correct it, or export it again.") from None


def file_graph(graph: "nx.Graph[Any]", file: InputFile, files: FileSource) -> FileGraph:
    _settle_attributes(graph.nodes.values(), graph.graph.get("node_default", {}))
    _settle_attributes((data for *_, data in graph.edges(data=True)), graph.graph.get("edge_default", {}))
    names = _attribute_names(graph)
    value = files.property
    notes = []
    if value == DEFAULT_PROPERTY and value not in names and not files.for_loading:
        value = next((usual for usual in USUAL_PROPERTIES if usual in names), value)
        notes.append(f"Took the values from the attribute {value!r}.")
    refuse_leaks(value, files.evidence)
    is_optional = files.for_loading and value == DEFAULT_PROPERTY
    columns = [*([] if is_optional else [Column(VALUES, value)]), *files.with_written_texts(files.evidence)]
    has_weights = files.for_loading and any("weight" in data for *_, data in graph.edges(data=True))
    weight = files.weight or ("weight" if has_weights else None)
    try:
        raw = from_networkx(graph, columns, weight, mirror=not files.for_loading)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    raw.ids = _ids(graph, file, files.id)
    if not graph.number_of_edges():
        raw.warnings.append(f"There are no links in {file}.")
    properties = {name: _column(graph, name) for name in sorted(names)} if files.for_loading else {}
    # Neo4j cannot store nested attributes, such as GML's drawing hints.
    nested = [name for name, column in properties.items() if any(isinstance(cell, dict) for cell in column)]
    notes += [f"Left out the nested attribute {name!r}." for name in nested]
    return FileGraph(raw, {name: column for name, column in properties.items() if name not in nested}, notes)


def _settle_attributes(attributes: Iterable[dict[str, Any]], defaults: dict[str, Any]) -> None:
    """Apply the file's defaults, and drop NaN, which is how igraph writes a missing number."""
    for data in attributes:
        data.update(defaults | data)
        for name in [name for name, value in data.items() if value != value]:
            del data[name]


def _ids(graph: "nx.Graph[Any]", file: InputFile, attribute: str | None) -> list[str]:
    if attribute is None or (attribute == "id" and attribute not in _attribute_names(graph)):
        return [str(node) for node in graph]
    if attribute not in (names := _attribute_names(graph)):
        raise InputError(f"{file}: {flag('id')} is {attribute!r}, but no node has that. {suggestion(attribute, names)}")
    ids: dict[str, None] = {}
    for node, cell in zip(graph, _column(graph, attribute), strict=True):
        if not (name := cell_as_text(cell)) or name in ids:
            problem = f"repeats the {attribute} {name!r:.40}" if name else f"has no {attribute}"
            raise InputError(f"{file}: the node {node!r} {problem}. Correct that, or leave out {flag('id')}.")
        ids[name] = None
    return list(ids)
