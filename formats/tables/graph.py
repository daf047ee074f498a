"""A graph from a node table and a table of links, or from one table of papers with citations or text."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.columns import FEATURES, ORDER, TEXT, Column, NodeColumns
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.raw import RawGraph
from ...core.graph.values import usual_separator
from ..decoding import InputFile
from ..source import USUAL_TEXTS, FileGraph, FileSource, Layout
from ..unsupported import unsupported_format
from .containers import rows_from_header
from .headings import Heading, Role, naming
from .links import Links, link_roles, read_citations, read_links
from .nodes import IDS, Nodes, nodes_of, read_nodes
from .table import read_table


def read(file: InputFile, files: FileSource) -> FileGraph:
    if files.cites:
        if files.nodes or files.weight:
            raise InputError(
                f"With {flag('cites')}, the one table holds nodes and links. Leave out {flag('nodes')} and "
                f"{flag('weight')}."
            )
        nodes, table, owners = read_nodes(file, files)
        return _graph(nodes, read_citations(table, owners, files.cites, nodes), files)
    if files.nodes:
        node_file = InputFile(files.nodes, files.encoding)
        if name := unsupported_format(node_file):
            raise InputError(f"{node_file} is {name}, but {flag('nodes')} needs a table: CSV, TSV, Excel or Parquet.")
        nodes, *_ = read_nodes(node_file, files)
        return _with_links(file, nodes, files)
    if evidence := _evidence_of_lone_table(file, files):
        return _without_links(file, files, evidence[0])
    if not files.for_loading:
        raise InputError(
            f"{file} is not an export that happygraph knows, and has no title or abstract. If it holds links, name "
            f"the table of known values with {flag('nodes')}. If it holds nodes, name a column with {flag('cites')} "
            f"or {flag('text')}."
        )
    nodes = Nodes()
    return _graph(nodes, read_links(file, files, nodes), files)


def _evidence_of_lone_table(file: InputFile, files: FileSource) -> tuple[Column, ...]:
    """Return the columns to go on, if the only file is a table of nodes and not of links."""
    if files.source or files.target or rows_from_header(file, naming(link_roles(files))):
        return ()
    usual = [Column(TEXT, name) for name in USUAL_TEXTS if rows_from_header(file, naming([Role("", name, ())]))]
    return (*(column for column in files.evidence if column.kind is not ORDER), *usual)


def _without_links(file: InputFile, files: FileSource, evidence: Column) -> FileGraph:
    kind, name = evidence
    table = read_table(file, [Role(kind.option, name, ())], ["id", name])
    id_role = Role("id", files.id, IDS)
    id_place = table.require(id_role) if files.id else table.find(id_role)
    notes = []
    if id_place is None or (not files.id and "" in table.cells[id_place]):
        if files.for_loading:
            raise InputError(f"{file} has no column with an id in every row. Add one, and name it with {flag('id')}.")
        notes.append("No column has an id in every row, so the rows go by their line.")
        table = replace(table, columns=[Heading(""), *table.columns], cells=[[*map(str, table.lines)], *table.cells])
        id_place = 0
    nodes, _ = nodes_of(table, id_place, files)
    nodes.notes += notes
    usual = [column.name for column in _evidence_of_lone_table(file, files)] if files.for_loading else []
    nodes.texts = nodes.texts or usual
    names = " and ".join([*nodes.texts, *(column.name for column in files.evidence if column.kind is FEATURES)])
    warning = (
        f"{file} has no links, so only its {names} can be used. If a column lists cited ids, give {flag('cites')}."
    )
    nowhere = np.zeros(0, np.int32)
    return _graph(nodes, Links(nowhere, nowhere, None, {}, [warning]), files)


def _with_links(file: InputFile, nodes: Nodes, files: FileSource) -> FileGraph:
    """Texts are tokenised without the GIL, so that goes on while the links are read."""
    listed = len(nodes.numbers.ids)
    with ThreadPoolExecutor(1) as pool:
        packing = pool.submit(NodeColumns.pack, _cells(nodes, files))
        links = read_links(file, files, nodes)
    columns = packing.result()
    if added := len(nodes.numbers.ids) - listed:
        columns = NodeColumns.concatenate([columns, NodeColumns.pack(dict.fromkeys(columns, [None] * added))])
    return _graph(nodes, links, files, columns)


def _cells(nodes: Nodes, files: FileSource) -> dict[Column, list[Any]]:
    columns = [*files.columns(), *files.with_written_texts([Column(TEXT, name) for name in nodes.texts])]
    return {column: nodes.column(column.name) for column in columns}


def _graph(nodes: Nodes, links: Links, files: FileSource, columns: NodeColumns | None = None) -> FileGraph:
    raw = RawGraph(nodes.numbers.ids, columns or NodeColumns.pack(_cells(nodes, files)), *links)
    properties = {name: nodes.column(name) for name in nodes.columns if files.for_loading}
    is_of_papers = nodes.texts or not len(links.sources)
    has_lists = is_of_papers and usual_separator(nodes.column(files.property)) == ";"
    layout = Layout(texts=nodes.texts, separator=";" if has_lists else None)
    return FileGraph(raw, properties, nodes.notes, layout, nodes.integer_ids)
