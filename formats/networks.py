"""NetworkX graphs, and the GraphML and GML files that NetworkX reads."""

import io
import re
import warnings
from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np

from ..solvers.errors import InputError, suggestion
from ..solvers.graph.dataset import RawGraph, both_ways, check_weights
from .decoding import kind_of, read_bytes, read_text
from .source import DEFAULT_PROPERTY, USUAL_PROPERTIES, FileGraph, FileSource


def from_networkx(
    graph: "nx.Graph[Any]", value: str | None, weight: str | None, text: Sequence[str], mirror: bool = True
) -> RawGraph:
    """Read any of the four graph classes. `value`, `weight` and `text` name attributes."""
    if not isinstance(graph, nx.Graph):
        raise InputError(f"Expected a NetworkX graph, but got a {type(graph).__name__}.")
    names = _attribute_names(graph)
    for name in [*text] if value is None else [value, *text]:
        if name not in names:
            raise InputError(f"No node has the attribute {name!r}. {suggestion(name, names)}")
    numbers = {node: number for number, node in enumerate(graph)}
    links = list(graph.edges(data=True))
    sources, targets = np.array([(numbers[u], numbers[v]) for u, v, _ in links], np.int32).reshape(-1, 2).T
    weights, missing = None, 0
    if weight is not None:
        raw = [data.get(weight) for *_, data in links]
        weights, missing = check_weights(raw, lambda at: f"The link from {links[at][0]!r} to {links[at][1]!r}")
        if links and missing == len(links):
            choices = {str(name) for *_, data in links for name in data}
            raise InputError(f"No link has the attribute {weight!r}. {suggestion(weight, choices)}")
    if mirror and not graph.is_directed():
        sources, targets, weights = both_ways(sources, targets, weights)
    values, *texts = (_column(graph, name) for name in (value, *text))
    return RawGraph(list(graph), values, sources, targets, weights, texts, {"missing_weights": missing})


def _attribute_names(graph: "nx.Graph[Any]") -> set[str]:
    return {str(name) for _, data in graph.nodes(data=True) for name in data}


def _column(graph: "nx.Graph[Any]", name: str | None) -> list[Any]:
    return [data.get(name or "") for _, data in graph.nodes(data=True)]


def read_network(files: FileSource) -> FileGraph:
    graph = _parse(files)
    names, value, notes = _attribute_names(graph), files.property, []
    if value == DEFAULT_PROPERTY and value not in names and not files.for_loading:
        value = next((usual for usual in USUAL_PROPERTIES if usual in names), value)
        notes.append(f"Took the values from the attribute {value!r}.")
    is_optional = files.for_loading and value == DEFAULT_PROPERTY
    has_weights = files.for_loading and any("weight" in data for *_, data in graph.edges(data=True))
    weight = files.weight or ("weight" if has_weights else None)
    try:
        raw = from_networkx(graph, None if is_optional else value, weight, files.text, not files.for_loading)
    except InputError as error:
        raise InputError(f"{files.path}: {error}") from None
    raw.ids = [str(node) for node in raw.ids]
    properties = {name: _column(graph, name) for name in sorted(names)} if files.for_loading else {}
    # Neo4j cannot store nested attributes, such as GML's drawing hints.
    nested = [name for name, column in properties.items() if any(isinstance(cell, dict) for cell in column)]
    notes += [f"Left out the nested attribute {name!r}." for name in nested]
    return FileGraph(raw, {name: column for name, column in properties.items() if name not in nested}, notes)


def _parse(files: FileSource) -> "nx.Graph[Any]":
    is_gml = kind_of(files.path) == "gml"
    graph: nx.Graph[Any]
    try:
        with warnings.catch_warnings(action="ignore"):
            if is_gml:
                # NetworkX refuses repeated links unless the file declares them.
                text = re.sub(r"\bmultigraph\s+\d", "", read_text(files.path, files.encoding), count=1)
                graph = nx.parse_gml(re.sub(r"(?m)(^|\s)graph\s*\[", r"\g<0> multigraph 1 ", text, count=1), label="id")
            else:
                declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", read_bytes(files.path))
                text = read_text(files.path, files.encoding or (declared[1].decode() if declared else None))
                xml = re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode()
                graph = nx.read_graphml(io.BytesIO(xml), force_multigraph=True)
    except InputError:
        raise
    except Exception as error:  # NetworkX lets errors of many types through on malformed files.
        kind = "GML" if is_gml else "GraphML"
        raise InputError(f"{files.path} is not valid {kind}: {error}. Correct it, or export it again.") from None
    if not is_gml:
        for _, data in graph.nodes(data=True):
            data.update(graph.graph.get("node_default", {}) | data)
        for *_, data in graph.edges(data=True):
            data.update(graph.graph.get("edge_default", {}) | data)
    return graph
