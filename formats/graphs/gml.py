"""GML. Nodes go by their `id`."""

import re

import networkx as nx

from ..decoding import InputFile
from ..source import FileGraph, FileSource
from .networkx import file_graph, parsing


def read(file: InputFile, files: FileSource) -> FileGraph:
    # NetworkX refuses repeated links unless the file declares them,
    text = re.sub(r"\bmultigraph\s+\d", "", file.text(), count=1)
    text = re.sub(r"(?m)(^|\s)graph\s*\[", r"\g<0> multigraph 1 ", text, count=1)
    # and knows igraph's NaN and Inf only in capitals.
    text = re.sub(r'("[^"]*")|\b(?:NaN|nan|Inf|inf)\b', lambda match: match[1] or match[0].upper(), text)
    with parsing(file, "GML"):
        graph = nx.parse_gml(text, label="id")
    return file_graph(graph, file, files)
