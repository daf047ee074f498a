"""GraphML, with the defaults that its keys declare, and the lists that APOC writes."""

import io
from xml.etree import ElementTree

import networkx as nx

from ..decoding import InputFile
from ..source import FileGraph, FileSource
from ..tables.lists import is_bracketed, parse_list
from ..xml import checked_xml
from .networkx import file_graph, parsing


def read(file: InputFile, files: FileSource) -> FileGraph:
    xml = checked_xml(file)
    listed = set()
    with parsing(file, "GraphML"):
        if b"attr.list" in xml:
            root = ElementTree.fromstring(xml)
            for key in root.iterfind("{*}key[@attr.list]"):
                key.set("attr.type", "string")  # The declared type is that of the items.
                listed.add(key.get("attr.name", ""))
            xml = ElementTree.tostring(root)
        graph = nx.read_graphml(io.BytesIO(xml), force_multigraph=True)
    for _, data in graph.nodes(data=True):
        data.update({name: parse_list(data[name]) or None for name in listed if is_bracketed(data.get(name))})
    return file_graph(graph, file, files)
