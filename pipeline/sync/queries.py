"""The ready queries, with a job's own names put in."""

from typing import Any

from ... import cypher
from ...connector.answers import Answer, answer_to
from ...connector.database import Database
from ...connector.identity import unique_keys
from ...connector.selection import any_of
from ...core.errors import InputError, suggestion
from ...core.graph.values import as_typed
from ...core.results import SUFFIXES
from ..options import Job
from .jobs import is_named, name_of, recorded_job, selection_of

WITH_THRESHOLD = "predictions", "accept", "link"


def check_name(query: str) -> None:
    if query not in (queries := cypher.ready_queries()):
        raise InputError(f"There is no query {query!r}. {suggestion(query, queries)}")


def writes(query: str) -> bool:
    return cypher.ready_queries()[query].startswith("Writes")


def job_to_query(database: Database, given: dict[str, Any]) -> Job:
    """The job's own filter and threshold chose what was written. The given ones now choose among that."""
    return recorded_job(database, {"where": None, "min_confidence": None} | given)


def ready_text(database: Database | None, query: str, job: Job, limit: int, node: str | None = None) -> str:
    selection = selection_of(job)
    if (query == "similar") != (node is not None):
        raise InputError("--node goes with `similar`, which needs it. Give both, or neither.")
    if query == "link" and not selection.values_from:
        raise InputError("`link` is for jobs with --values-from. For a property, use `accept`.")
    if query == "accept" and selection.values_from:
        raise InputError("`accept` is for values in a property. For linked nodes, use `link`.")
    keys = [key for _, key in unique_keys(database, selection)] if database else []
    names = {"keywords": job.property, "id": job.key or next(iter(keys), "id"), "title": next(iter(job.text), "title")}
    names |= {f"keywords{suffix}": selection.prefix + suffix for suffix in SUFFIXES}
    if linked := selection.values_from:
        names |= {"HAS_KEYWORD": linked.type, "Keyword": linked.label, "name": linked.property}
    conditions = (
        [f"n.{cypher.name(selection.prefix + '_job')} = {cypher.string(name_of(job))}"] if is_named(job) else []
    )
    conditions += [f"({job.where}\n)"] if job.where else []
    replacements = {
        **{f"`{old}`": cypher.name(new) for old, new in names.items()},
        ":`Paper`": any_of(selection.labels),
        "(true)": " AND ".join(conditions) or "true",
        "'' AS separator": f"{cypher.string(job.separator or '')} AS separator",
        "[] AS missing": f"[{', '.join(map(cypher.string, _spellings_of_missing(job)))}] AS missing",
        "'p1' AS wanted": f"{cypher.string(node or '')} AS wanted",
        "LIMIT 25": f"LIMIT {limit}",
    }
    if job.min_confidence is not None:
        replacements["0.8 AS min_confidence"] = f"{job.min_confidence!r} AS min_confidence"
        replacements["best >= 0.0"] = f"best >= {job.min_confidence!r}"
    return cypher.ready(query, replacements)


def _spellings_of_missing(job: Job) -> list[str]:
    typed = [as_typed(value) for value in job.missing]
    return typed + [f"{text}.0" for text in typed if text.lstrip("-").isdigit()]


def run_ready(database: Database, query: str, job: Job, limit: int, node: str | None = None) -> Answer:
    return answer_to(database, ready_text(database, query, job, limit, node), write=writes(query))
