"""What follows from a job's options: its name, its part of the database, and its record."""

import json
import re
from dataclasses import asdict, replace
from typing import Any

import neo4j

from ... import cypher
from ...connector.database import Database
from ...connector.records import check_format, list_jobs
from ...connector.selection import Selection, parse_values_from
from ...core.columns import DOCUMENT_TYPE, DOI, YEAR
from ...core.errors import InputError, suggestion
from ...core.results import leaking_feature, result_names
from ..options import TERM_FILES, Job, columns_of, names_of
from ..solve.task import algorithm_of

# These do not change a result, so changing them does not switch off the safety stop.
OPERATIONAL = "name", "query_timeout", "retry_seconds", "lease_seconds", "keep_runs"
UNORDERED = "label", "relationship", "via", "missing", "features", "exclude"  # Not `text`, whose first is the title.


def prefix_of(job: Job) -> str:
    return job.prefix or job.property


def name_of(job: Job) -> str:
    """Return the job's identity. It survives a change of filter or algorithm."""
    return job.name or f"{'+'.join(sorted(set(job.label))) or 'query'}:{prefix_of(job)}"


def is_named(job: Job) -> bool:
    return bool(job.name or job.label or job.node_query)


def no_such_job(database: Database, name: str) -> str:
    return f"The database has no job {name!r}. {suggestion(name, [job['name'] for job in list_jobs(database)])}"


def open_database(driver: neo4j.Driver, job: Job, name: str | None) -> Database:
    if not hasattr(driver, "session") or isinstance(driver, neo4j.AsyncDriver):
        raise InputError(f"Expected a driver from neo4j.GraphDatabase.driver(), but got a {type(driver).__name__}.")
    return Database(driver, name, job.query_timeout, job.retry_seconds)


def recorded_options(job: Job) -> str:
    """Return the options that differ from the defaults, so that a new option does not look like a change."""
    defaults = asdict(Job())
    chosen = {name: value for name, value in asdict(job).items() if value != defaults[name]}
    return json.dumps({name: value for name, value in chosen.items() if name not in OPERATIONAL}, sort_keys=True)


def job_from_record(record: dict[str, Any]) -> Job:
    """Return the job as it last succeeded."""
    check_format(record)
    options = options_in(record) | {"property": record["property"], "prefix": record["prefix"]}
    for name in sorted(options.keys() - names_of(Job)):
        raise InputError(f"The job {record['name']!r} has the option {name!r} of a newer happygraph. Upgrade this one.")
    return Job(name=record["name"], **options)


def options_in(record: dict[str, Any]) -> dict[str, Any]:
    try:
        return dict(json.loads(record.get("options", "{}")))
    except (TypeError, ValueError):  # A newer format may keep them in another way.
        return {}


def has_same_options(record: dict[str, Any], job: Job, terminology: str | None = None) -> bool:
    """Say whether the job last succeeded with these options, in whatever order they were given.

    The files of terms count by the digest of their `terminology`, and not by where they lie.
    """

    no_files: dict[str, Any] = dict.fromkeys(TERM_FILES)

    def canonical(each: Job) -> str:
        unordered: dict[str, Any] = {name: sorted(set(getattr(each, name))) for name in UNORDERED}
        return recorded_options(replace(each, prefix=prefix_of(each), **unordered, **no_files))

    is_comparable = "options" in record and record.get("terminology") == terminology
    return is_comparable and canonical(job_from_record(record)) == canonical(job)


def selection_of(job: Job, is_shown: bool = False) -> Selection:
    """Papers that are shown to a person need their DOI and year too."""
    values_from = parse_values_from(job.values_from) if job.values_from else None
    if values_from and job.in_place:
        raise InputError("--in-place cannot fill linked nodes. Sync without it, then run `happygraph query link`.")
    if values_from and values_from.type in (*job.relationship, *job.via):
        raise InputError(f"{values_from.type} gives the values, so it cannot also be a link. Name it only once.")
    results = result_names(prefix_of(job))
    for name in set(job.features).intersection(results):
        raise leaking_feature(name)
    if clash := next(
        (name for name in (job.key, *(column.name for column in columns_of(job))) if name in results), None
    ):
        raise InputError(f"The results would overwrite {clash!r}. Choose another --prefix.")
    if job.key == job.property:
        raise InputError(f"{job.key!r} cannot be both the key and the property to fill in. Change --key.")
    return Selection(
        labels=tuple(job.label),
        relationships=tuple(job.relationship),
        where=job.where,
        key=job.key,
        via=tuple(job.via),
        via_max_degree=job.via_max_degree,
        values_from=values_from,
        node_query=job.node_query,
        link_query=job.link_query,
        weight=job.weight,
        columns=columns_of(job),
        optional_columns=(DOCUMENT_TYPE,) * job.balanced + (DOI, YEAR) * is_shown,
        property=job.property,
        separator=job.separator,
        prefix=prefix_of(job),
        in_place=job.in_place,
    )


def title_of(job: Job) -> str:
    """Return Cypher for what a person knows the node `n` by."""
    return f"n.{cypher.name(job.text[0])}" if job.text else "coalesce(n.title, n.name)"


def warnings_about_job(job: Job) -> list[str]:
    reads_property = re.search(rf"\.`?{re.escape(job.property)}(?!\w)", f"{job.where} {job.node_query}")
    if not job.in_place or not reads_property:
        return []
    return [
        f"The selection reads {job.property!r}, which --in-place changes. A node that drops out by being filled is "
        f"cleared by the next run. Keep such nodes in, with OR n.{prefix_of(job)}_filled IS NOT NULL."
    ]


def check_job(job: Job, on_cluster: bool = False) -> None:
    """Raise for what is wrong with the job whatever the database holds."""
    if not isinstance(job, Job):
        raise InputError(f"Expected a happygraph.Job, but got a {type(job).__name__}.")
    if not job.label and not job.node_query:
        raise InputError("Say which nodes to work on, with --label or --node-query, or in happygraph.toml.")
    algorithm = algorithm_of(job)
    selection_of(job)
    if on_cluster and not algorithm.distributes:
        raise InputError(f"{job.algorithm} needs the whole graph in one place. Leave out --cluster, or use predict.")
    if on_cluster and (job.via or job.link_query):
        raise InputError(
            "On a cluster each worker reads its own nodes' relationships, which --via and --link-query are not. "
            "Store those links as relationships, or leave out --cluster."
        )


def recorded_job(database: Database, given: dict[str, Any]) -> Job:
    """Return the recorded job that the options point to, or the only one, with those options on top."""
    wanted = Job(**given)
    records = list_jobs(database)
    if not records:
        raise InputError("No job has run on this database. Choose nodes with --label, and run `happygraph sync`.")
    compared = [name for name in (("name",) if wanted.name else ("label",)) + ("property", "prefix") if name in given]
    matching = [record for record in records if all(_has(record, name, getattr(wanted, name)) for name in compared)]
    if len(matching) != 1:
        names = ", ".join(repr(record["name"]) for record in matching or records)
        asked = "Say which job" if matching else "No job has that name, label, property and prefix"
        raise InputError(f"{asked}. Choose with --job: {names}.")
    return replace(job_from_record(matching[0]), **given)


def _has(record: dict[str, Any], name: str, wanted: Any) -> bool:
    """Look without reading the whole record, so that one that cannot be read does not stop the other jobs."""
    if name == "label":
        return set(options_in(record).get(name, ())) == set(wanted)
    return bool(record.get(name) == wanted)
