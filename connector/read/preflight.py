"""Checks before a pull: that the names exist, and that the graph will fit in memory."""

from dataclasses import replace

from ... import cypher
from ...core.columns import TEXT, VALUES
from ...core.compiled import Ints
from ...core.errors import InputError, suggestion
from ...core.flags import flag
from ..database import Database
from ..errors import SafetyStopError
from ..selection import Selection, any_of
from ..temporal import exactly, restored
from .guard import refuse_side_effects
from .memory import available_memory

# Peak memory of a whole sync, a little above what the benchmarks measure.
BASE_BYTES = 300e6
NODE_BYTES = 700
LINK_BYTES = 60
WEIGHT_BYTES = 100
LIST_BYTES = 1_000  # A node's share of the wider score tables.
TEXT_BASE_BYTES = 350e6
TELLING_WORD_BYTES = 500
SAMPLE = 500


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
                role = f" {flag('property')} names the one to fill in." if name == selection.property else ""
                raise InputError(f"The database has no {kind} {name!r}. {advice}{role}")
    if selection.node_query:
        returned_columns(database, selection.node_query, "node_query", ("node",))
    check_filter(database, selection)


def check_property(database: Database, name: str) -> None:
    if name not in (properties := database.rows(cypher.internal("names"))[0][2]):
        raise InputError(f"The database has no property {name!r}. {suggestion(name, properties)}")


def check_filter(database: Database, selection: Selection) -> None:
    if selection.where and "call" in selection.where.lower():  # An expression can hold a subquery.
        refuse_side_effects(database, cypher.internal("select_by_label", **selection.node_slots()) + " RETURN n")


def returned_columns(database: Database, query: str, option: str, required: tuple[str, ...]) -> list[str]:
    """Plan a user's query without running it, and check the names that it returns."""
    refuse_side_effects(database, query)
    returned = database.transact(lambda tx: list(tx.run(f"EXPLAIN {query}").keys()))
    if not set(required) <= set(returned):
        raise InputError(
            f"{flag(option)} returns {', '.join(returned) or 'nothing'}, but must return {' and '.join(required)}. "
            f"Rename with AS, as in RETURN p AS {required[0]}."
        )
    # Relationships have ids too, and would be taken for unrelated nodes. Only a node has labels.
    database.rows(cypher.internal("expect_nodes", query=query.rstrip("; \n"), first=required[0], last=required[-1]))
    return returned


def check_client_memory(database: Database, selection: Selection, ids: Ints) -> None:
    require_memory(selection, len(ids), 0, client_bytes(database, selection, ids))


def client_bytes(database: Database, selection: Selection, ids: Ints) -> float:
    """Return what a node's columns need on a cluster's client. Of its texts, that keeps only the telling words."""
    others = tuple(column for column in selection.columns if column.kind is not TEXT)
    has_text = others != selection.columns
    return _column_bytes(database, replace(selection, columns=others), ids) + TELLING_WORD_BYTES * has_text


def check_memory(database: Database, selection: Selection, ids: Ints) -> None:
    require_memory(selection, *measure_subgraph(database, selection, ids))


def measure_subgraph(database: Database, selection: Selection, ids: Ints) -> tuple[int, float, float]:
    """Return how many these nodes are, about their links, and the bytes that a node's columns need on average."""

    def count(rows: str) -> int:
        return int(database.rows(cypher.internal("count", selection=rows))[0][0])

    nodes = len(ids)
    labels = [any_of((label,)) for label in selection.labels] or [""]
    types = [any_of((name,)) for name in selection.relationships] or [""]
    # The count store knows the links of a whole label. A filter is taken to keep its share of them.
    share = nodes / max(sum(count(f"MATCH ({label})") for label in labels), 1)
    links = share * sum(count(f"MATCH ({label})-[{kind}]->()") for label in labels for kind in types)
    return nodes, links, _column_bytes(database, selection, ids)


def _column_bytes(database: Database, selection: Selection, ids: Ints) -> float:
    """Judge by a sample from all over the subgraph: the oldest papers often have no abstract."""
    query = cypher.internal("sample_cells", cell=exactly("n[name]"))
    names = [column.name for column in selection.columns]
    rows = restored(database.rows(query, ids=ids[:: max(len(ids) // SAMPLE, 1)].tolist(), names=names)[0][0])
    values = [column.kind for column in selection.columns].index(VALUES)
    has_lists = selection.values_from or any(isinstance(row[values], list) for row in rows)
    sizes = (column.kind.memory(cell) for row in rows for column, cell in zip(selection.columns, row, strict=True))
    return sum(sizes) / max(len(rows), 1) + LIST_BYTES * bool(has_lists or selection.separator)


def needed_memory(selection: Selection, nodes: int, links: float, column_bytes: float = 0) -> float:
    base = BASE_BYTES + TEXT_BASE_BYTES * any(column.kind is TEXT for column in selection.columns)
    return base + nodes * (NODE_BYTES + column_bytes) + links * (LINK_BYTES + WEIGHT_BYTES * bool(selection.weight))


def require_memory(selection: Selection, nodes: int, links: float, column_bytes: float = 0) -> None:
    needed = needed_memory(selection, nodes, links, column_bytes)
    if needed > (free := available_memory()):
        raise SafetyStopError(
            f"{nodes:,} nodes and about {links:,.0f} links need about {needed / 1e9:.1f} GB of memory, and "
            f"{free / 1e9:.1f} GB is free. For keyword lists with text, add {flag('stream')}. Or choose fewer with "
            f"{flag('where')}, use a larger machine, or try with {flag('force')}."
        )
