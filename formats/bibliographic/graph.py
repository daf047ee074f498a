"""From the papers of some exports to a citation graph."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from ...core.columns import CAPTION, DOCUMENT_TYPE, DOI, TEXT, VALUES, YEAR, Column, NodeColumns
from ...core.errors import InputError, suggestion
from ...core.flags import flag
from ...core.graph.raw import RawGraph
from ...core.progress import progress
from ..decoding import InputFile
from ..source import DEFAULT_PROPERTY, USUAL_TEXTS, FileGraph, FileSource, Layout, refuse_leaks
from .collection import Collection
from .columns import field_of
from .matching import OUTSIDE, Citations, match_references
from .paper import TERM_LISTS, Paper
from .records import drop_shared_ids, latest_revisions, records_of

FIELDS = "doi", "title", "abstract", "year", "venue", "volume", "page", "document_type", "authors"
Export = tuple[InputFile, Iterable[Paper]]
MOST_NAMED = 20  # Broken records.


def read_exports(exports: Sequence[Export], files: FileSource, part_size: int | None) -> Iterator[FileGraph]:
    """Yield one graph of all records, or one for about each `part_size` of them."""
    if files.weight:
        raise InputError(f"The citations of an export have no weights. Leave out {flag('weight')}.")
    read: list[Paper] = []
    before = 0
    for file, papers in exports:
        waiting = _with_progress(papers, before + len(read))
        while records := records_of(file.path, islice(waiting, part_size and -(-part_size // 5))):
            if part_size and len(read) >= part_size:
                yield _graph_of(read, exports, files, is_part=True)
                before, read = before + len(read), []
            read += records
    yield _graph_of(read, exports, files, is_part=before > 0)


def _graph_of(read: list[Paper], exports: Sequence[Export], files: FileSource, is_part: bool) -> FileGraph:
    collection, counts, warnings = _collect(read, exports)
    papers = collection.papers
    if not papers and not (files.for_loading and collection.deleted):
        left = " that is whole and not deleted" * bool(collection.deleted or counts["broken_records"])
        raise InputError(f"{files.paths[0]} holds no record{left}. Export it again, or check {flag('format')}.")
    properties = properties_of(papers)
    possible = [*FIELDS, *TERM_LISTS] if is_part else list(properties)  # Another part may have it.
    values = "keywords" if files.property == DEFAULT_PROPERTY else _field(files.property, possible, "property")
    evidence = [Column(kind, _field(name, possible, kind.option)) for kind, name in files.evidence]
    refuse_leaks(values, evidence)
    if not any(column.kind is TEXT for column in evidence):
        evidence += [Column(TEXT, name) for name in USUAL_TEXTS if name in properties and name != values]
    layout = Layout(values, [column.name for column in evidence if column.kind is TEXT])
    ids = [paper.ids[0] for paper in papers]
    other_names = [(*paper.ids, paper.doi, *paper.other_dois) for paper in papers if files.decisions]
    if files.for_loading:
        nowhere = np.zeros(0, np.int32)
        raw = RawGraph(
            ids, NodeColumns({}), nowhere, nowhere, counts=counts, warnings=warnings, other_names=other_names
        )
        return FileGraph(raw, properties, layout=layout, papers=collection)
    if values not in properties and not files.for_completing:
        raise InputError(no_keywords(properties))
    wanted = [Column(VALUES, values), *files.with_written_texts(evidence)]
    wanted += [Column(CAPTION, "title"), DOI, DOCUMENT_TYPE, YEAR]
    columns = NodeColumns.pack({column: properties.get(column.name, [None] * len(ids)) for column in wanted})
    citations = match_references(papers)
    warnings += warnings_about(papers, citations)
    return FileGraph(
        RawGraph(ids, columns, *citations[:2], None, counts | citations.counts, warnings, other_names=other_names),
        layout=layout,
        places=[paper.places for paper in papers if files.for_completing],
        has_authors_keywords=has_authors_keywords(papers),
    )


def _collect(read: list[Paper], exports: Sequence[Export]) -> tuple[Collection, dict[str, int], list[str]]:
    """Return the papers, with the counts and the warnings of reading them."""
    records, deleted, revised = latest_revisions(read)
    shared_ids = drop_shared_ids(records)
    collection = Collection(records)
    collection.deleted = deleted
    broken = [message for file, _ in exports for message in file.skipped]
    for file, _ in exports:
        file.skipped.clear()
    warnings = [f"Skipped {message}" for message in broken[:MOST_NAMED]]
    warnings += [f"Skipped {len(broken) - MOST_NAMED:,} more broken records."] * (len(broken) > MOST_NAMED)
    warnings += [
        f"The id {each!r:.40} tells no paper from another, so those that have it go by their DOI or their title."
        for each in shared_ids[:1]
    ]
    counts = {
        "repeated_papers": collection.repeats + revised,
        "deleted_papers": len(deleted),
        "broken_records": len(broken),
    }
    return collection, counts, warnings


def _with_progress(papers: Iterable[Paper], before: int) -> Iterator[Paper]:
    for count, paper in enumerate(papers, before):
        if count % 1_000 == 0:
            progress(f"Reading papers: {count:,}")
        yield paper


def has_authors_keywords(papers: Iterable[Paper]) -> bool:
    return any("keywords" in paper.terms for paper in papers)


def properties_of(papers: Sequence[Paper]) -> dict[str, list[Any]]:
    """Return the columns that any paper has, with None for an absent cell."""
    columns = {name: [getattr(paper, name) or None for paper in papers] for name in FIELDS}
    columns |= {name: [paper.terms.get(name) for paper in papers] for name in TERM_LISTS}
    if not has_authors_keywords(papers):  # OpenAlex's are a model's, and stand in only where there are no others.
        columns["keywords"] = columns["openalex_keywords"]
    return {name: cells for name, cells in columns.items() if any(cells)}


def no_keywords(properties: Iterable[str]) -> str:
    others = [name for name in properties if name in TERM_LISTS]
    instead = f", or fill in another list: {' or '.join(flag('property', name) for name in others)}" if others else ""
    return (
        f"No paper has its authors' keywords, so there is nothing to learn from. Export them too{instead}. "
        "`happygraph complete` can take phrases from the texts instead."
    )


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


def _field(name: str, properties: list[str], option: str) -> str:
    if (field := field_of(name)) not in properties:
        raise InputError(f"{flag(option)} is {name!r}, but no paper has that. {suggestion(name, properties, most=20)}")
    return field
