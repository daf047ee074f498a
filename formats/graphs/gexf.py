"""GEXF, as Gephi writes it."""

import io
import re
from xml.etree import ElementTree

import networkx as nx

from ..decoding import InputFile
from ..source import FileGraph, FileSource
from ..tables.lists import is_bracketed, parse_list
from ..xml import checked_xml
from .networkx import file_graph, parsing

NAMESPACE = "{http://www.gexf.net/1.2draft}"


def read(file: InputFile, files: FileSource) -> FileGraph:
    root = ElementTree.fromstring(checked_xml(file))
    listed = set()
    # NetworkX knows each version by one spelling of its namespace, and no list type but `liststring`.
    for element in root.iter():
        is_drawing_hint = "viz}" in element.tag
        element.tag = "hint" if is_drawing_hint else NAMESPACE + element.tag.rpartition("}")[2]
        if element.tag.endswith("}attribute") and element.get("type", "").startswith("list"):
            element.set("type", "string")
            listed.add(element.get("title"))
    with parsing(file, "GEXF"):
        graph = nx.read_gexf(io.BytesIO(ElementTree.tostring(root)))
    for _, data in graph.nodes(data=True):
        data.update({name: _items(data[name]) or None for name in listed if name in data})
    return file_graph(graph, file, files)


def _items(text: str) -> list[object] | None:
    """Before version 1.3, a list has no brackets, and its items stand between bars, semicolons or commas."""
    if is_bracketed(text):
        return parse_list(text)
    return [item.strip() for item in re.split(r"\|" if "|" in text else "[;,]", text) if item.strip()]
