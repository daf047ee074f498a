"""The ready queries, with a job's own names put in."""

from dataclasses import replace
from typing import Any, NamedTuple

from ... import cypher
from ...connector.database import Database
from ...connector.identity import recognition_of, unique_keys
from ...connector.read.answers import Answer, answer_to, plain_answer
from ...connector.read.preflight import check_filter
from ...connector.selection import any_of, result_slots, spellings_of_missing
from ...core.errors import InputError, suggestion
from ...core.results import SUFFIXES
from ..jobs.lookup import recorded_job
from ..jobs.names import is_named, name_of, prefix_of
from ..jobs.selection import selection_of, title_of
from ..jobs.subgraph import read_subgraph
from ..options import Job

WITH_THRESHOLD = "predictions", "accept", "link"
ACCEPT_FROM = 0.8  # The confidence that the ready queries have written in them.
EXAMPLES = 5
_LOCK = "\nSET n.__happygraph_lock = true REMOVE n.__happygraph_lock"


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
    replacements = {
        **{f"`{old}`": cypher.name(new) for old, new in names.items()},
        ":`Paper`": any_of(selection.labels),
        "(true)": _own_nodes(job),
        "'' AS separator": f"{cypher.string(job.separator or '')} AS separator",
        "[] AS missing": f"[{', '.join(map(cypher.string, spellings_of_missing(job.missing)))}] AS missing",
        "'p1' AS wanted": f"{cypher.string(node or '')} AS wanted",
        "LIMIT 25": f"LIMIT {limit}",
    }
    if job.min_confidence is not None:
        replacements[f"{ACCEPT_FROM} AS min_confidence"] = f"{job.min_confidence!r} AS min_confidence"
        replacements["best >= 0.0"] = f"best >= {job.min_confidence!r}"
    return cypher.ready(query, replacements)


def _own_nodes(job: Job) -> str:
    """Return a condition on `n`."""
    conditions = [f"n.{cypher.name(prefix_of(job) + '_job')} = {cypher.string(name_of(job))}"] if is_named(job) else []
    conditions += [f"({job.where}\n)"] if job.where else []
    return " AND ".join(conditions) or "true"


def run_ready(database: Database, query: str, job: Job, limit: int, node: str | None = None) -> Answer:
    check_filter(database, selection_of(job))
    if query == "counts":
        return _counts(database, job, limit)
    return answer_to(database, ready_text(database, query, job, limit, node), write=writes(query))


class AcceptPreview(NamedTuple):
    nodes: int
    values: int
    examples: list[list[Any]]  # Each a node, its title and its values.


def preview_accept(database: Database, job: Job) -> AcceptPreview:
    """The ready query itself chooses the nodes, without its lock and its end, so the two cannot differ."""
    selection = selection_of(job)
    check_filter(database, selection)
    looking = ready_text(database, "accept", job, 1).rpartition("// The rest writes.")[0].replace(_LOCK, "", 1)
    query = cypher.internal(
        "preview_accept",
        looking=looking,
        key=recognition_of(database, selection).key,
        title=title_of(job),
        **result_slots(selection.prefix, selection.property),
    )
    return AcceptPreview(*plain_answer(list(database.rows(query, examples=EXAMPLES)[0])))


def why_nothing_to_accept(database: Database, job: Job) -> str:
    slots = result_slots(prefix_of(job), job.property) | {"labels": any_of(tuple(job.label))}
    [(count, surest)] = database.rows(cypher.internal("surest_prediction", condition=_own_nodes(job), **slots))
    least = ACCEPT_FROM if job.min_confidence is None else job.min_confidence
    if not count:
        return "No node that --where chooses has a prediction." if job.where else "No node has a prediction."
    if surest is None and least:
        return f"The {count:,} predictions have no confidence. To take them all the same, add --min-confidence 0."
    if isinstance(surest, float) and surest < least:
        return (
            f"None of the {count:,} predictions reaches a confidence of {least:g}; the surest has {surest:.2f}. Lower "
            "--min-confidence, or choose them yourself with `happygraph review`."
        )
    return "The nodes with sure predictions have got a value since the last sync, or you have rejected those."


def _counts(database: Database, job: Job, limit: int) -> Answer:
    """Cypher cannot tell which spellings are one value, so the known ones are counted as a sync counts them."""
    columns, stored = answer_to(database, ready_text(database, "counts", job, cypher.ALL_ROWS))
    rows = {repr(row["value"]): row | {"known": 0} for row in stored if row["predicted"]}
    if any(row["known"] for row in stored):
        marked = replace(job, where=_own_nodes(job), features=(), weight=None)
        dataset = read_subgraph(database, marked)
        for value, count in zip(plain_answer(list(dataset.values)), dataset.known.frequencies().tolist(), strict=True):
            if count:
                rows.setdefault(repr(value), {"value": value, "known": 0, "predicted": 0})["known"] = count
    ordered = sorted(rows.values(), key=lambda row: (-row["known"] - row["predicted"], str(row["value"])))
    return Answer(columns, ordered[:limit])
