"""`load`: from files into Neo4j."""

import logging
from dataclasses import replace
from typing import Any

from ...connector.database import Database
from ...connector.records import list_jobs
from ...connector.write.keys import prepare_key, typed_keys
from ...connector.write.load import load_graph
from ...core.columns import DECISIONS
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.values import split_values
from ...formats.bibliographic.graph import has_authors_keywords
from ...formats.source import FileGraph
from ..jobs.decide import load_decisions
from ..jobs.names import name_of
from ..jobs.records import options_in
from ..options import TERM_FILES, Job
from ..solve.files import with_layout
from .papers import join_stored_papers, store_what_links_need, with_authors_first

log = logging.getLogger("happygraph")
LIST_OPTIONS = "new_values", "balanced", "exclude", *TERM_FILES


def load(database: Database, graph: FileGraph, job: Job, overwrite: bool = False) -> dict[str, Any]:
    """Store every node column as a property. `sync` in the answer holds the options of the sync to run next."""
    job = with_layout(job, graph)
    [label] = job.label or ["Paper" if graph.papers else "Node"]
    [relationship] = job.relationship or ["CITES" if graph.papers else "LINKS_TO"]
    key = job.key or "id"
    properties = _storable_properties(graph, job, key)
    is_constrained = prepare_key(database, label, key)
    loaded_names = list(properties)
    if not is_constrained:
        log.warning("%r has an index but no constraint, so run one load at a time, lest nodes be doubled.", key)
    if graph.papers:
        raw = join_stored_papers(database, graph, label, key)
        properties = with_authors_first(database, graph.papers.papers, properties, label, key)
    else:
        raw = replace(graph.raw, ids=typed_keys(database, label, key, graph.raw.ids, graph.integer_ids))
    names = {"label": label, "relationship": relationship}
    weight = job.weight or "weight"
    loaded = load_graph(database, raw, properties, **names, key=key, weight=weight, overwrite=overwrite)
    if graph.papers:
        store_what_links_need(database, graph.papers.papers, raw.ids, label, key)
    if DECISIONS in raw.columns:
        kept = load_decisions(database, replace(job, label=label, key=key), raw, overwrite)
        loaded = loaded._replace(kept=loaded.kept + kept)
    for warning in raw.warnings:
        log.warning("%s", warning)
    follow_up = {
        "label": label,
        "relationship": relationship if loaded.relationships else None,
        "property": job.property,
        "text": list(job.text),
        "key": None if is_constrained else key,
        **_list_options(database, graph, replace(job, label=label)),
    }
    return {
        **names,
        "properties": [key, *properties],
        **loaded._asdict(),
        "nodes": len(graph.raw.ids),
        "counts": {name: count for name, count in raw.counts.items() if count},
        "sync": {name: value for name, value in follow_up.items() if value} if job.property in loaded_names else None,
    }


def _list_options(database: Database, graph: FileGraph, job: Job) -> dict[str, Any]:
    """A job that has run keeps its choice. A new one on authors' keywords gets what suits those."""
    if record := next((each for each in list_jobs(database) if each["name"] == name_of(job)), None):
        return {name: value for name, value in options_in(record).items() if name in LIST_OPTIONS}
    is_by_authors = job.property == "keywords" and graph.papers and has_authors_keywords(graph.papers.papers)
    return {"new_values": bool(job.text), "balanced": True} if is_by_authors else {}


def _storable_properties(graph: FileGraph, job: Job, key: str) -> dict[str, list[Any]]:
    properties = dict(graph.properties)
    ids = graph.raw.ids
    if any(cell is not None and str(cell) != node for cell, node in zip(properties.pop(key, []), ids, strict=False)):
        raise InputError(
            f"The ids are stored as {key!r}, but a column has that name too. Choose another with {flag('key')}."
        )
    if job.separator or job.missing:
        if job.property not in properties:
            use = (
                f"{flag('separator')} splits one column into a list"
                if job.separator
                else f"{flag('missing')} empties one column's cells"
            )
            raise InputError(f"{use}. Name it with {flag('property')}.")
        properties[job.property] = [_values_in(cell, job) for cell in properties[job.property]]
    return {
        name: [_of_one_type(cell) if isinstance(cell, list) else cell for cell in cells]
        for name, cells in properties.items()
    }


def _values_in(cell: Any, job: Job) -> Any:
    values = split_values(cell, job.separator, job.missing)
    return (values if job.separator or isinstance(cell, list) else cell) if values else None


def _of_one_type(items: list[Any]) -> list[Any] | None:
    """A list in Neo4j holds one type and no nulls."""
    items = [item for item in items if item is not None]
    types = set(map(type, items))
    if len(types) > 1 or types & {dict, list}:
        return list(map(float if types == {int, float} else str, items))
    return items or None
