"""GraphML, with the defaults that its keys declare."""

import io
import re

import networkx as nx

from ..decoding import read_bytes, read_text
from ..source import FileGraph, FileSource
from .networkx import file_graph, parsing


def read(files: FileSource) -> FileGraph:
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", read_bytes(files.path))
    text = read_text(files.path, files.encoding or (declared[1].decode() if declared else None))
    xml = re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode()
    with parsing(files, "GraphML"):
        graph = nx.read_graphml(io.BytesIO(xml), force_multigraph=True)
    for _, data in graph.nodes(data=True):
        data.update(graph.graph.get("node_default", {}) | data)
    for *_, data in graph.edges(data=True):
        data.update(graph.graph.get("edge_default", {}) | data)
    return file_graph(graph, files)
