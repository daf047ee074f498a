"""From the papers of some exports to a citation graph."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ...core.columns import CAPTION, DOCUMENT_TYPE, FEATURES, TEXT, VALUES, Column, NodeColumns
from ...core.errors import InputError, suggestion
from ...core.graph.dataset import RawGraph
from ...core.progress import progress
from ...core.results import leaking_feature
from ..source import DEFAULT_PROPERTY, USUAL_TEXTS, FileGraph, FileSource
from ..tables.headings import plain
from .collection import Collection
from .matching import OUTSIDE, Citations, match_references
from .paper import TERM_LISTS, Paper

FIELDS = "doi", "title", "abstract", "year", "venue", "volume", "page", "document_type", "authors"
# What the databases call these columns.
ALIASES = {"authorkeywords": "keywords", "meshterms": "mesh", "articletitle": "title", "sourcetitle": "venue"}


def read_exports(exports: Sequence[Iterable[Paper]], files: FileSource) -> FileGraph:
    if files.weight:
        raise InputError("The citations of an export have no weights. Leave out --weight.")
    collection = Collection()
    for count, paper in enumerate(chain.from_iterable(exports)):
        collection.add(paper)
        if count % 1_000 == 0:
            progress(f"Reading papers: {count:,}")
    papers = collection.papers
    if not papers:
        raise InputError(f"{files.paths[0]} holds no record. Export it again, or check --format.")
    properties = properties_of(papers)
    values = "keywords" if files.property == DEFAULT_PROPERTY else _field(files.property, properties, "--property")
    evidence = [Column(kind, _field(name, properties, f"--{kind.option}")) for kind, name in files.evidence]
    if Column(FEATURES, values) in evidence:
        raise leaking_feature(values)
    if not any(column.kind is TEXT for column in evidence):
        evidence += [Column(TEXT, name) for name in USUAL_TEXTS if name in properties and name != values]
    implied = {"property": values, "text": [column.name for column in evidence if column.kind is TEXT]}
    ids = [paper.ids[0] for paper in papers]
    counts = {"repeated_papers": collection.repeats}
    if files.for_loading:
        nowhere = np.zeros(0, np.int32)
        raw = RawGraph(ids, NodeColumns({}), nowhere, nowhere, counts=counts)
        return FileGraph(raw, properties, implied=implied, papers=collection)
    if values not in properties:
        raise InputError(no_keywords(properties))
    wanted = [Column(VALUES, values), *evidence, Column(CAPTION, "title"), Column(CAPTION, "doi"), DOCUMENT_TYPE]
    columns = NodeColumns.pack({column: properties.get(column.name, [None] * len(ids)) for column in wanted})
    citations = match_references(papers)
    warnings = warnings_about(papers, citations)
    return FileGraph(RawGraph(ids, columns, *citations[:2], None, counts | citations.counts, warnings), implied=implied)


def properties_of(papers: Sequence[Paper]) -> dict[str, list[Any]]:
    """Return the columns that any paper has, with None for an absent cell."""
    columns = {name: [getattr(paper, name) or None for paper in papers] for name in FIELDS}
    columns |= {name: [paper.terms.get(name) for paper in papers] for name in TERM_LISTS}
    return {name: cells for name, cells in columns.items() if any(cells)}


def no_keywords(properties: Iterable[str]) -> str:
    others = [name for name in properties if name in TERM_LISTS]
    instead = f", or fill in another list: --property {' or '.join(others)}" if others else ""
    return f"No paper has its authors' keywords, so there is nothing to learn from. Export them too{instead}."


def warnings_about(papers: Sequence[Paper], citations: Citations) -> list[str]:
    if len(citations.sources):
        return []
    if not any(paper.references for paper in papers):
        return [
            "The export has no references, so only its text can be used. In Web of Science, export 'Full Record and "
            "Cited References' as plain text, tabs or BibTeX; in Scopus, tick 'Include references'."
        ]
    example = next(paper for paper in papers if paper.references).reference_list()[0]
    return [
        f"None of the {citations.counts[OUTSIDE]:,} references, such as {example!r:.80}, names a paper of this "
        "collection, so only the text can be used."
    ]


def _field(name: str, properties: dict[str, list[Any]], flag: str) -> str:
    by_plain_name = {plain(field): field for field in properties}
    if (key := ALIASES.get(plain(name), plain(name))) not in by_plain_name:
        raise InputError(f"{flag} is {name!r}, but no paper has that. {suggestion(name, properties, most=20)}")
    return by_plain_name[key]
