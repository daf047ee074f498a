"""The one way in for files: every command finds its reader here."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from ..core.errors import InputError
from .decoding import kind_of
from .source import FileGraph, FileSource


class Reader(NamedTuple):
    module: str  # It has `read(FileSource) -> FileGraph`, and is imported only when needed: some libraries are slow.
    recognises: Callable[[FileSource], bool]
    holds_whole_graph: bool = True


def _ends_in(*endings: str) -> Callable[[FileSource], bool]:
    return lambda files: kind_of(files.path) in endings


# The first that recognises a file reads it.
READERS = [
    Reader("graphs.col", _ends_in("col")),
    Reader("graphs.gml", _ends_in("gml")),
    Reader("graphs.graphml", _ends_in("graphml", "xml")),
    Reader("tables.graph", lambda _: True, holds_whole_graph=False),
]


def read_files(files: FileSource) -> FileGraph:
    reader = next(reader for reader in READERS if reader.recognises(files))
    if reader.holds_whole_graph and any((files.nodes, files.id, files.source, files.target, files.cites)):
        raise InputError(
            f"{files.path} holds the whole graph. Leave out --nodes, --id, --source, --target and --cites."
        )
    graph: FileGraph = import_module(f".{reader.module}", __package__).read(files)
    return graph
