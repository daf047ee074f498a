"""GML. Nodes go by their `id`."""

import re

import networkx as nx

from ..decoding import read_text
from ..source import FileGraph, FileSource
from .networkx import file_graph, parsing


def read(files: FileSource) -> FileGraph:
    # NetworkX refuses repeated links unless the file declares them.
    text = re.sub(r"\bmultigraph\s+\d", "", read_text(files.path, files.encoding), count=1)
    text = re.sub(r"(?m)(^|\s)graph\s*\[", r"\g<0> multigraph 1 ", text, count=1)
    with parsing(files, "GML"):
        graph = nx.parse_gml(text, label="id")
    return file_graph(graph, files)
