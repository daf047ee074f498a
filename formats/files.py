"""The one way in for files: `load`, `solve`, `evaluate`, `explain` and `report` all read through here."""

from ..solvers.errors import InputError
from .colouring import read_col
from .decoding import kind_of
from .source import FileGraph, FileSource
from .tabular import read_tables


def read_files(files: FileSource) -> FileGraph:
    kind = kind_of(files.path)
    if kind not in ("col", "gml", "graphml", "xml"):
        return read_tables(files)
    if any((files.nodes, files.id, files.source, files.target, files.cites)):
        raise InputError(
            f"{files.path} holds the whole graph. Leave out --nodes, --id, --source, --target and --cites."
        )
    if kind == "col":
        return read_col(files)
    from .networks import read_network  # NetworkX is slow to import.

    return read_network(files)
