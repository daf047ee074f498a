"""The links of a table of links, or of a column of cited ids."""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.raw import check_weights
from ..decoding import InputFile
from ..source import FileSource
from .cells import parse_weights
from .headings import Role
from .nodes import Nodes
from .table import Table, read_table

SOURCES = (":start_id", "source", "sourceid", "from", "fromid", "fromnodeid", "src", "start", "citing", "node1", "u")
TARGETS = ":end_id", "target", "targetid", "to", "toid", "tonodeid", "dst", "end", "cited", "node2", "v"


class Links(NamedTuple):
    sources: Ints
    targets: Ints
    weights: Floats | None
    counts: dict[str, int]
    warnings: list[str]


def link_roles(files: FileSource) -> tuple[Role, Role]:
    return Role("source", files.source, SOURCES), Role("target", files.target, TARGETS)


def read_links(file: InputFile, files: FileSource, nodes: Nodes) -> Links:
    """An id that the nodes lack is added to them."""
    table = read_table(file, link_roles(files), ["source", "target", files.weight or "weight"])
    places = _end_columns(table, files, nodes)
    ids = nodes.numbers.ids
    listed = len(ids)
    starts, ends = table.ids(places[0], "source"), table.ids(places[1], "target")
    sources, targets = nodes.numbers.find(starts, add=True), nodes.numbers.find(ends, add=True)
    counts = {"added_nodes": len(ids) - listed if files.nodes else 0}
    warnings = []
    if not starts:
        warnings.append(f"There are no links: {file} has a header, but no rows.")
    elif listed and max(sources.min(), targets.min()) >= listed:
        warnings.append(_nothing_matched(f"No link joins two nodes of {files.nodes}", ids[listed], ids[0]))
    if counts["added_nodes"] and not warnings:
        nodes.notes.append(f"The links name ids that {files.nodes} lacks, such as {ids[listed]!r:.60}.")

    role = Role("weight", files.weight, ("weight",) if files.for_loading else ())
    place = table.require(role) if files.weight else table.find(role)
    unused = [column for at, column in enumerate(table.columns) if at not in (*places, place) and any(column)]
    if files.for_loading and unused:
        nodes.notes.append(f"Left out these columns of the links: {', '.join(c.name or ':TYPE' for c in unused)}.")
    weights = None
    if place is not None:
        weights, counts["missing_weights"] = check_weights(
            parse_weights(list(map(str, table.cells[place])), table.where),
            lambda row: f"{table.where(row)}: the link from {starts[row]!r} to {ends[row]!r}",
        )
    return Links(sources, targets, weights, counts, warnings)


def read_citations(table: Table, owners: Ints, column: str, nodes: Nodes) -> Links:
    """A cited id that the table lacks is dropped."""
    rows = nodes.numbers.split_citations(table.cells[table.require(Role("cites", column, ()))])
    cited = [each for row in rows for each in row]
    sources = np.repeat(owners, [len(row) for row in rows])
    targets = nodes.numbers.find(cited, add=False)
    found = targets >= 0
    warnings = []
    if not cited:
        warnings.append(f"There are no links: the column {column!r} is empty.")
    elif not found.any():
        advice = f" If this is a database's export, leave out {flag('cites')} and {flag('id')}."
        warnings.append(_nothing_matched("No citation names a paper", cited[0], nodes.numbers.ids[0]) + advice)
    return Links(sources[found], targets[found], None, {"dropped_citations": int(np.count_nonzero(~found))}, warnings)


def _nothing_matched(problem: str, unmatched: str, listed: str) -> str:
    return f"{problem}: the links name ids such as {unmatched!r:.80}, and the nodes have ids such as {listed!r:.60}."


def _end_columns(table: Table, files: FileSource, nodes: Nodes) -> list[int]:
    places = [table.require(role) for role in link_roles(files)]
    # Names that go together come first: beside `citing` and `cited`, a `source` is where the record came from.
    for pair in () if files.source or files.target else zip(SOURCES, TARGETS, strict=True):
        if len(found := [at for name in pair if (at := table.find(Role("", None, (name,)))) is not None]) == 2:
            places = found
            break
    spaces = sorted({nodes.id_space, *(table.columns[place].id_space for place in places)} - {""})
    if len(spaces) > 1:
        raise InputError(
            f"{table.file} mixes the ID spaces {' and '.join(spaces)}, in which one id means different nodes. A run "
            f"reads one kind of node. Import the files with neo4j-admin, and sync with {flag('via')}."
        )
    return places
