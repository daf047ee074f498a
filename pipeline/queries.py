"""The ready queries, with a job's own names put in."""

from dataclasses import replace
from typing import Any

from .. import cypher
from ..connector.database import Database
from ..connector.identity import unique_keys
from ..connector.records import list_jobs
from ..connector.selection import SUFFIXES, any_of
from ..solvers.errors import InputError, suggestion
from .jobs import job_from_record, name_of, selection_of
from .options import Job
from .upkeep import is_named


def writes(query: str) -> bool:
    queries = cypher.ready_queries()
    if query not in queries:
        raise InputError(f"There is no query {query!r}. {suggestion(query, queries)}")
    return queries[query].startswith("Writes")


def synced_job(database: Database, given: dict[str, Any]) -> Job:
    """Return the recorded job that the options point to, or the only one, with those options on top."""
    wanted, jobs = Job(**given), [job_from_record(record) for record in list_jobs(database)]
    if not jobs:
        raise InputError("No job has run on this database. Run `happygraph sync` first.")
    compared = [name for name in (("name",) if wanted.name else ("label",)) + ("property", "prefix") if name in given]
    matching = [job for job in jobs if all(_same(getattr(job, name), getattr(wanted, name)) for name in compared)]
    if len(matching) != 1:
        names = ", ".join(repr(job.name) for job in matching or jobs)
        asked = "Say which job" if matching else "No job has that name, label, property and prefix"
        raise InputError(f"{asked}. Choose with --job: {names}.")
    # The job's own filter and threshold chose what was written. Here these choose among that.
    return replace(replace(matching[0], where=None, min_confidence=None), **given)


def _same(recorded: Any, wanted: Any) -> bool:
    return set(recorded) == set(wanted) if isinstance(wanted, tuple) else bool(recorded == wanted)


def ready_text(database: Database | None, query: str, job: Job, limit: int) -> str:
    selection = selection_of(job)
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
        "LIMIT 25": f"LIMIT {limit}",
    }
    if job.min_confidence is not None:
        replacements["0.8 AS min_confidence"] = f"{job.min_confidence!r} AS min_confidence"
    return cypher.ready(query, replacements)


def run_ready(database: Database, query: str, job: Job, limit: int) -> list[dict[str, Any]]:
    return [dict(record) for record in database.rows(ready_text(database, query, job, limit), write=writes(query))]
