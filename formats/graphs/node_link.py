"""Node-link JSON, as NetworkX and D3 write it."""

from typing import Any

import networkx as nx

from ...core.errors import InputError
from ..decoding import InputFile
from ..json_documents import documents
from ..source import FileGraph, FileSource
from .networkx import file_graph, parsing


def read(file: InputFile, files: FileSource) -> FileGraph:
    found = [document for _, document in documents(file)]
    if len(found) != 1 or not isinstance(found[0], dict) or not {"links", "edges"} & found[0].keys():
        raise InputError(f'{file} is not node-link JSON, which is one object with "nodes", and "links" or "edges".')
    with parsing(file, "node-link JSON"):
        graph = _graph(file, found[0])
    return file_graph(graph, file, files)


def _graph(file: InputFile, document: dict[str, Any]) -> "nx.Graph[Any]":
    nodes = document["nodes"]
    links = document["links" if "links" in document else "edges"]
    ids = [str(node.get("id", place)) for place, node in enumerate(nodes)]
    if len(set(ids)) < len(ids):
        raise InputError(f"{file} lists a node's id twice. Give each node its own.")
    ends = [link[end] for link in links for end in ("source", "target")]
    if not set(map(str, ends)) & set(ids) and all(type(end) is int and 0 <= end < len(ids) for end in ends):
        ends = [ids[end] for end in ends]  # Older D3 files name a node by its place in the list.
    if unknown := set(map(str, ends)) - set(ids):
        raise InputError(f"{file} has a link to {min(unknown)!r:.60}, which is not among its nodes. Add it.")
    graph: nx.Graph[Any] = nx.MultiDiGraph() if document.get("directed") else nx.MultiGraph()
    graph.add_nodes_from(
        (node_id, {k: v for k, v in node.items() if k != "id"}) for node_id, node in zip(ids, nodes, strict=True)
    )
    graph.add_edges_from(zip(map(str, ends[::2]), map(str, ends[1::2]), links, strict=True))
    return graph
