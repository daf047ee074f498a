"""Checks before a pull: that the names exist, and that the graph will fit in memory."""

from .. import cypher
from ..core.errors import InputError, suggestion
from .database import Database
from .errors import SafetyStopError
from .memory import available_memory
from .selection import Selection, any_of
from .temporal import exactly, restored

# Peak memory of a whole sync, a little above what the benchmarks measure.
BASE_BYTES = 300e6
NODE_BYTES = 700
LINK_BYTES = 60
WEIGHT_BYTES = 100


def check_names(database: Database, selection: Selection) -> None:
    labels, types, properties = database.rows(cypher.internal("names"))[0]
    linked = selection.values_from
    weight = None if selection.via or selection.link_query else selection.weight
    evidence = [column.name for column in selection.evidence_columns()]
    for kind, present, wanted in (
        ("label", labels, [*selection.labels, linked and linked.label]),
        ("relationship type", types, [*selection.relationships, *selection.via, linked and linked.type]),
        (
            "property",
            properties,
            [linked.property if linked else selection.property, selection.key, weight, *evidence],
        ),
    ):
        for name in wanted:
            if name and name not in present:
                choices = [choice for choice in present if not choice.startswith(("Happygraph", "__happygraph"))]
                advice = suggestion(name, choices) if choices else "Load your graph first, or check the connection."
                flag = " --property names the one to fill in." if name == selection.property else ""
                raise InputError(f"The database has no {kind} {name!r}. {advice}{flag}")


def check_memory(database: Database, selection: Selection) -> None:
    def count(rows: str) -> int:
        return int(database.rows(cypher.internal("count", selection=rows))[0][0])

    nodes = count(selection.nodes())
    labels = [any_of((label,)) for label in selection.labels] or [""]
    types = [any_of((name,)) for name in selection.relationships] or [""]
    # The count store knows the links of a whole label. A filter is taken to keep its share of them.
    share = nodes / max(sum(count(f"MATCH ({label})") for label in labels), 1)
    links = share * sum(count(f"MATCH ({label})-[{kind}]->()") for label in labels for kind in types)
    require_memory(selection, nodes, links, _column_bytes(database, selection))


def _column_bytes(database: Database, selection: Selection) -> float:
    """Return what a node's texts and features need on average, judged by a sample."""
    if not (columns := selection.evidence_columns()):
        return 0.0
    query = cypher.internal("sample_cells", selection=selection.nodes(), cell=exactly("n[name]"))
    rows = restored(database.rows(query, names=[column.name for column in columns])[0][0])
    sizes = (column.kind.memory(cell) for row in rows for column, cell in zip(columns, row, strict=True))
    return sum(sizes) / max(len(rows), 1)


def require_memory(selection: Selection, nodes: int, links: float, column_bytes: float = 0) -> None:
    needed = BASE_BYTES + nodes * (NODE_BYTES + column_bytes)
    needed += links * (LINK_BYTES + WEIGHT_BYTES * bool(selection.weight))
    if needed > (free := available_memory()):
        raise SafetyStopError(
            f"{nodes:,} nodes and about {links:,.0f} links need about {needed / 1e9:.1f} GB of memory, and "
            f"{free / 1e9:.1f} GB is free. Choose fewer with --where, use a larger machine, or try with --force."
        )
