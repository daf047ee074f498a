"""`load`: from files into Neo4j."""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from ...connector.database import Database
from ...connector.records import list_jobs
from ...connector.write.keys import prepare_key, typed_keys
from ...connector.write.load import load_graph
from ...core.columns import DECISIONS
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.values import split_values
from ...core.heap import trim_heap
from ...core.progress import progress
from ...formats.bibliographic.graph import has_authors_keywords
from ...formats.registry import read_in_parts
from ...formats.source import FileGraph
from ..jobs.decide import load_decisions
from ..jobs.names import name_of
from ..jobs.records import options_in
from ..options import TERM_FILES, FileOptions, Job
from ..solve.files import announced, source_of, with_layout
from .papers import join_stored_papers
from .stored import StoredPapers

log = logging.getLogger("happygraph")
PART_SIZE = 100_000  # Records of exports that are read, matched and stored together.
LIST_OPTIONS = "new_values", "balanced", "exclude", *TERM_FILES


def read_parts(paths: Sequence[Path], file_options: FileOptions, job: Job) -> Iterator[FileGraph]:
    """The first part is read at once, so that a fault in the files is named before any in the connection."""
    progress(f"Reading {paths[0].name}")
    parts = read_in_parts(replace(source_of(paths, file_options, job), for_loading=True), PART_SIZE)
    first = [announced(paths, next(parts))]
    return chain((first.pop() for _ in range(1)), parts)  # Nothing here holds on to a part.


def load(database: Database, parts: Iterable[FileGraph], job: Job, overwrite: bool = False) -> dict[str, Any]:
    """Store every node column as a property. `sync` in the answer holds the options of the sync to run next."""
    loader = _Loader(database, job, overwrite)
    total: dict[str, Any] = {}
    try:
        for loaded in map(loader.load, parts):
            total = _added_up(total, loaded) if total else loaded
            trim_heap()
    except InputError:
        if total:
            log.warning("%s papers were loaded before this. Loading again adds no duplicates.", f"{total['nodes']:,}")
        raise
    return total


def _added_up(before: dict[str, Any], more: dict[str, Any]) -> dict[str, Any]:
    return more | {
        **{name: before[name] + more[name] for name in ("nodes", "relationships", "kept")},
        "properties": list(dict.fromkeys([*before["properties"], *more["properties"]])),
        "counts": dict(Counter(before["counts"]) + Counter(more["counts"])),
        "sync": (before["sync"] or {}) | (more["sync"] or {}) or None,
    }


class _Loader:
    """What must look through all stored nodes is done once, and not for each part."""

    def __init__(self, database: Database, job: Job, overwrite: bool) -> None:
        self.database = database
        self.job = job
        self.overwrite = overwrite
        self.key = job.key or "id"
        self.is_constrained: bool | None = None
        self.stored: StoredPapers | None = None
        self.said: set[str] = set()

    def load(self, graph: FileGraph) -> dict[str, Any]:
        database, key = self.database, self.key
        job = with_layout(self.job, graph)
        [label] = job.label or ["Paper" if graph.papers else "Node"]
        [relationship] = job.relationship or ["CITES" if graph.papers else "LINKS_TO"]
        properties = _storable_properties(graph, job, key)
        loaded_names = list(properties)
        self._prepare_key(label)
        if graph.papers:
            self.stored = self.stored or StoredPapers(database, label, key)
            raw, match_keys = join_stored_papers(self.stored, graph)
            properties = self.stored.with_authors_first(graph.papers.papers, properties)
        else:
            raw = replace(graph.raw, ids=typed_keys(database, label, key, graph.raw.ids, graph.integer_ids))
        names = {"label": label, "relationship": relationship}
        weight = job.weight or "weight"
        loaded = load_graph(database, raw, properties, **names, key=key, weight=weight, overwrite=self.overwrite)
        if graph.papers and self.stored:
            self.stored.keep_what_links_need(graph.papers.papers, raw.ids, match_keys)
        if DECISIONS in raw.columns:
            kept = load_decisions(database, replace(job, label=label, key=key), raw, self.overwrite)
            loaded = loaded._replace(kept=loaded.kept + kept)
        for warning in raw.warnings:
            if warning not in self.said:
                log.warning("%s", warning)
        self.said.update(raw.warnings)
        follow_up = {
            "label": label,
            "relationship": relationship if loaded.relationships else None,
            "property": job.property,
            "text": list(job.text),
            "key": None if self.is_constrained else key,
            **_list_options(database, graph, replace(job, label=label)),
        }
        return {
            **names,
            "properties": [key, *properties],
            **loaded._asdict(),
            "nodes": len(graph.raw.ids),
            "counts": {name: count for name, count in raw.counts.items() if count},
            "sync": {name: value for name, value in follow_up.items() if value}
            if job.property in loaded_names
            else None,
        }

    def _prepare_key(self, label: str) -> None:
        if self.is_constrained is None:
            self.is_constrained = prepare_key(self.database, label, self.key)
            if not self.is_constrained:
                log.warning(
                    "%r has an index but no constraint, so run one load at a time, lest nodes be doubled.", self.key
                )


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
    if (job.separator or job.missing) and (job.property in properties or not graph.papers):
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
