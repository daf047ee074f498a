"""A query's answer in plain values, which print the same way in a table, in CSV and in JSON."""

import json
import math
from contextlib import suppress
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from neo4j import Transaction, graph, spatial
from neo4j.time import DateTime

from ..database import Database
from .guard import plan_steps


class Answer(NamedTuple):
    columns: list[str]
    rows: list[dict[str, Any]]


def answer_to(database: Database, query: str, write: bool = False) -> Answer:
    def read(tx: Transaction) -> Answer:
        result = tx.run(query)
        answer = Answer(list(result.keys()), [plain_answer(dict(record)) for record in result])
        plan = None if answer.rows else result.consume().plan  # Only EXPLAIN gives one.
        return _plan_as_rows(plan) if plan else answer

    return database.transact(read, write)


def _plan_as_rows(plan: dict[str, Any]) -> Answer:
    rows = [
        {
            "depth": depth,
            "operator": step["operatorType"].partition("@")[0],
            "details": step.get("args", {}).get("Details"),
            "estimated rows": round(step.get("args", {}).get("EstimatedRows", 0)),
        }
        for depth, step in plan_steps(plan)
    ]
    return Answer(list(rows[0]), rows)


def _with_zone(moment: DateTime, zone: str) -> str:
    """The driver's zones know no summer time after 2037. Its instant is right, so the clock is set again from that."""
    with suppress(ZoneInfoNotFoundError, OverflowError, ValueError):
        local = moment.to_native().astimezone(ZoneInfo(zone))
        text = local.isoformat(timespec="seconds")
        return f"{text[:19]}.{moment.nanosecond:09}{text[19:]}[{zone}]"
    return f"{moment}[{zone}]"


def plain_answer(value: Any) -> Any:
    if isinstance(value, dict | graph.Node | graph.Relationship):
        return {name: plain_answer(item) for name, item in value.items()}
    if isinstance(value, graph.Path):
        steps = zip(value.relationships, value.nodes[1:], strict=True)
        return plain_answer([value.start_node, *(part for step in steps for part in step)])
    if isinstance(value, spatial.Point):
        return {"srid": value.srid, **dict(zip("xyz", value, strict=False))}
    if isinstance(value, list | bytes | bytearray):
        return list(map(plain_answer, value))
    if isinstance(value, DateTime) and (zone := getattr(value.tzinfo, "zone", None)) not in (None, "UTC"):
        return _with_zone(value, str(zone))
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)  # JSON has no such numbers.
    return value if value is None or isinstance(value, str | int | float) else str(value)
