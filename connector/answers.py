"""A query's answer in plain values, which print the same way in a table, in CSV and in JSON."""

import json
import math
from typing import Any, NamedTuple

from neo4j import Transaction, graph, spatial

from .database import Database


class Answer(NamedTuple):
    columns: list[str]
    rows: list[dict[str, Any]]


def answer_to(database: Database, query: str, write: bool = False) -> Answer:
    def read(tx: Transaction) -> Answer:
        result = tx.run(query)
        return Answer(list(result.keys()), [_plain(dict(record)) for record in result])

    return database.transact(read, write)


def _plain(value: Any) -> Any:
    if isinstance(value, dict | graph.Node | graph.Relationship):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, graph.Path):
        steps = zip(value.relationships, value.nodes[1:], strict=True)
        return _plain([value.start_node, *(part for step in steps for part in step)])
    if isinstance(value, spatial.Point):
        return {"srid": value.srid, **dict(zip("xyz", value, strict=False))}
    if isinstance(value, list | bytes | bytearray):
        return list(map(_plain, value))
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)  # JSON has no such numbers.
    return value if value is None or isinstance(value, str | int | float) else str(value)
