"""Refusing the user's own Cypher where it would act on the server. A read transaction protects only the data."""

import re
from collections.abc import Iterator
from typing import Any

from ... import cypher
from ...core.errors import InputError
from ..database import Database

_OPTIONS = re.compile(
    r"(?:\s|//.*\n|/\*(?s:.*?)\*/|CYPHER\b(?:\s+\d+)?|\w+\s*=\s*\w+|EXPLAIN\b|PROFILE\b)*", re.IGNORECASE
)
# Procedures of the mode DBMS include those that only look.
_ONLY_LOOKS = re.compile(r"\.(list|show|get|query)\w*$|\.(components|info|ping|licenseAgreementDetails)$")


def refuse_side_effects(database: Database, query: str) -> None:
    """Go by the server's own plan, which no spelling, comment or text in quotes can mislead."""
    options = _OPTIONS.match(query)
    start = options.end() if options else 0
    planned = "EXPLAIN " + re.sub(r"(?i)\b(EXPLAIN|PROFILE)\b", "", query[:start]) + query[start:]
    steps = [step for _, step in plan_steps(database.transact(lambda tx: tx.run(planned).consume().plan))]
    if any(step["operatorType"].startswith("Terminate") for step in steps):
        raise _refusal("would end other clients' transactions")
    details = [step.get("args", {}).get("Details", "") for step in steps if "ProcedureCall" in step["operatorType"]]
    if called := [name for each in details if not _ONLY_LOOKS.search(name := each.partition("(")[0])]:
        for [name] in database.rows(cypher.internal("acting_procedures"), names=called):
            raise _refusal(f"calls {name}, which can change the database or the server")


def plan_steps(plan: dict[str, Any] | None, depth: int = 0) -> Iterator[tuple[int, dict[str, Any]]]:
    if plan:
        yield depth, plan
        for child in plan.get("children", ()):
            yield from plan_steps(child, depth + 1)


def _refusal(what: str) -> InputError:
    return InputError(f"Your query {what}, but it is run read-only. Run it in cypher-shell or Neo4j Browser.")
