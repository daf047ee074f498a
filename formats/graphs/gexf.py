"""GEXF, as Gephi writes it."""

import io
import math
import re
from xml.etree import ElementTree

import networkx as nx

from ..decoding import InputFile
from ..source import FileGraph, FileSource
from ..tables.lists import is_bracketed, parse_list
from ..xml import checked_xml
from .networkx import file_graph, parsing

NAMESPACE = "{http://www.gexf.net/1.2draft}"
_RESERVED = "label", "pid", "start", "end"  # NetworkX would overwrite a node's attribute of such a name.
_OWN = "the file's own "


def read(file: InputFile, files: FileSource) -> FileGraph:
    root = ElementTree.fromstring(checked_xml(file))
    listed = set()
    # NetworkX knows each version by one spelling of its namespace, and no list type but `liststring`.
    for element in root.iter():
        is_drawing_hint = "viz}" in element.tag
        element.tag = "hint" if is_drawing_hint else NAMESPACE + element.tag.rpartition("}")[2]
        if element.tag.endswith("}attribute") and element.get("type", "").startswith("list"):
            element.set("type", "string")
            listed.add(element.get("title", ""))
    shadowed = set()
    for attribute in root.iterfind(f".//{NAMESPACE}attributes[@class='node']/{NAMESPACE}attribute"):
        if (title := attribute.get("title", "")) in _RESERVED:
            attribute.set("title", _OWN + title)
            shadowed.add(title)
    for values in root.iter(NAMESPACE + "attvalues"):
        _keep_latest(values)
    for declared in root.iter(NAMESPACE + "attributes"):
        declared.set("mode", "static")
    with parsing(file, "GEXF"):
        graph = nx.read_gexf(io.BytesIO(ElementTree.tostring(root)))
    for _, data in graph.nodes(data=True):
        data.update({name: data.pop(_OWN + name, None) for name in shadowed})
        data.update({name: _items(data[name]) or None for name in listed if data.get(name) is not None})
    return file_graph(graph, file, files)


def _keep_latest(values: ElementTree.Element) -> None:
    """Of an attribute that changes over time, keep the value that starts last."""

    def start(value: ElementTree.Element) -> tuple[float, str]:
        time = value.get("start") or value.get("startopen") or value.get("timestamp") or ""
        return (float(time), "") if re.fullmatch(r"-?\d+(\.\d*)?([eE][+-]?\d+)?", time) else (-math.inf, time)

    values[:] = list({value.get("for"): value for value in sorted(values, key=start)}.values())
    for value in values:
        value.attrib = {name: text for name, text in value.attrib.items() if name in ("for", "value")}


def _items(text: str) -> list[object] | None:
    """Before version 1.3, a list has no brackets, and its items stand between bars, semicolons or commas."""
    if is_bracketed(text):
        return parse_list(text)
    return [item.strip() for item in re.split(r"\|" if "|" in text else "[;,]", text) if item.strip()]
