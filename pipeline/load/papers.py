"""Loading an export beside the papers that earlier loads stored."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...connector.database import Database
from ...connector.write.load import drop_stand_ins, extend_lists, read_properties, stores_authors_keywords
from ...core.graph.raw import RawGraph
from ...formats.bibliographic.collection import Collection
from ...formats.bibliographic.graph import has_authors_keywords, no_keywords, warnings_about
from ...formats.bibliographic.identifiers import dois_in
from ...formats.bibliographic.matching import Citations, match_references
from ...formats.bibliographic.paper import Paper, make_paper
from ...formats.source import FileGraph

log = logging.getLogger("happygraph")
# Kept on each paper, so that a later export can be recognised as a repeat of it, or as cited by it.
OTHER_IDS, REFERENCES = "other_ids", "cited_references"
STORED = OTHER_IDS, "doi", "title", "year", "volume", "page", "venue", "authors", REFERENCES


def join_stored_papers(database: Database, graph: FileGraph, label: str, key: str) -> RawGraph:
    """Return the export's papers under the keys that they already have, and their links to and from stored ones.

    The export's papers come first, in their own order, and then the stored papers that they are linked to.
    """
    assert graph.papers is not None
    collection = Collection()
    keys = []
    for stored_key, paper in read_properties(database, label, [key, *STORED], _stored_paper):
        if stored_key is not None:
            collection.append(paper)
            keys.append(stored_key)
    stored = list(collection.papers)
    numbers = np.array([collection.add(replace(paper)) for paper in graph.papers.papers], np.int32)
    keys += [paper.ids[0] for paper in collection.papers[len(keys) :]]
    citations = match_references(collection.papers, counted=set(numbers.tolist()))

    order = np.append(numbers, np.setdiff1d(np.append(citations.sources, citations.targets), numbers))
    place = np.zeros(len(keys), np.int32)
    place[order] = np.arange(len(order))
    return replace(
        graph.raw,
        ids=[keys[number] for number in order.tolist()],
        sources=place[citations.sources],
        targets=place[citations.targets],
        counts=graph.raw.counts | {"stored_papers": collection.repeats} | citations.counts,
        warnings=[
            *graph.raw.warnings,
            *_about_deleted(graph.papers.deleted, stored),
            *(_about_gaps(graph, graph.papers.papers, citations) if graph.papers.papers else []),
        ],
    )


def _about_gaps(graph: FileGraph, papers: Sequence[Paper], citations: Citations) -> list[str]:
    has_values = graph.layout.values in graph.properties
    return [*warnings_about(papers, citations), *([] if has_values else [no_keywords(graph.properties)])]


def _about_deleted(deleted: Sequence[str], stored: Sequence[Paper]) -> list[str]:
    gone = set(deleted).intersection(each for paper in stored for each in paper.ids) if deleted else set()
    if not gone:
        return []
    named = ", ".join(sorted(gone)[:10]) + ", \u2026" * (len(gone) > 10)
    return [f"PubMed has deleted {len(gone):,} of the stored papers: {named}. Their nodes stay until you delete them."]


def with_authors_first(
    database: Database, papers: Sequence[Paper], properties: dict[str, list[Any]], label: str, key: str
) -> dict[str, list[Any]]:
    """OpenAlex's keywords stand in for the authors' only while no paper has those, in any order of loading."""
    if has_authors_keywords(papers):
        if count := drop_stand_ins(database, label):
            log.info(
                "%s papers had OpenAlex's keywords as `keywords`. Those stay in `openalex_keywords`.", f"{count:,}"
            )
    elif "openalex_keywords" in properties and stores_authors_keywords(database, label, key):
        return {name: cells for name, cells in properties.items() if name != "keywords"}
    return properties


def store_what_links_need(
    database: Database, papers: Sequence[Paper], keys: Sequence[Any], label: str, key: str
) -> None:
    other_ids: dict[Any, list[str]] = {}
    references: dict[Any, list[str]] = {}
    for own, paper in zip(keys, papers, strict=False):  # Two papers of the export may be one stored paper.
        other_ids[own] = list(
            dict.fromkeys([*other_ids.get(own, []), *(each for each in (*paper.ids, *paper.other_dois) if each != own)])
        )
        references[own] = list(dict.fromkeys([*references.get(own, []), *paper.reference_list()]))
    extend_lists(database, label, key, OTHER_IDS, other_ids)
    extend_lists(database, label, key, REFERENCES, references)


def _stored_paper(row: list[Any]) -> tuple[Any, Paper]:
    """Nodes that the user made may hold anything under these names."""
    key, other_ids, *texts, authors, references = row
    doi, title, year, volume, page, venue = ("" if text is None else str(text) for text in texts)
    paper = make_paper(
        ids=[str(key), *(each for each in _texts_in(other_ids) if not dois_in(each))],
        doi=" ".join([doi or str(key), *_texts_in(other_ids)]),
        title=title,
        date=year,
        volume=volume,
        pages=page,
        venue=venue,
        authors=_texts_in(authors)[:1],
        references=_texts_in(references),
    )
    return key, paper


def _texts_in(cell: Any) -> list[str]:
    return [item for item in cell if isinstance(item, str)] if isinstance(cell, list) else []
