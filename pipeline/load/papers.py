"""Joining the papers of an export with the stored ones: its repeats, and the links both ways."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ...core.graph.raw import RawGraph
from ...core.progress import muted_progress, progress
from ...formats.bibliographic.collection import Collection
from ...formats.bibliographic.graph import no_keywords, warnings_about
from ...formats.bibliographic.match_keys import has_identifier, id_key, paper_keys, reference_keys
from ...formats.bibliographic.matching import BY_DOI, BY_ID, DOUBTFUL, OUTSIDE, Citations, PaperIndex, citations_of
from ...formats.bibliographic.paper import Paper
from ...formats.source import FileGraph
from .stored import StoredPapers, keys_text

EXACT = BY_ID, BY_DOI
REFERENCES_AT_ONCE = 40_000  # Each may bring a stored paper into memory.


def join_stored_papers(stored: StoredPapers, graph: FileGraph) -> tuple[RawGraph, dict[Any, str]]:
    """Return the export's papers under the keys that they already have, and their links to and from stored ones.

    The export's papers come first, in their own order, and then the stored papers that they are linked to. Also return
    the match keys to store for each.
    """
    assert graph.papers is not None
    export = graph.papers
    own_keys = list(map(paper_keys, export.papers))
    alike = stored.alike({*chain.from_iterable(own_keys), *map(id_key, export.deleted)}, with_references=True)
    collection = Collection()
    for _, paper in alike:
        collection.append(paper)
    numbers = [collection.add(replace(paper)) for paper in export.papers]
    keys_of: dict[int, set[str]] = {}
    for number, own in zip(numbers, own_keys, strict=True):
        keys_of.setdefault(number, paper_keys(collection.papers[number]) if number < len(alike) else own).update(own)
    keys = [*(key for key, _ in alike), *(paper.ids[0] for paper in collection.papers[len(alike) :])]
    linker = _Linker(stored, collection.papers, keys)
    match_keys = linker.link_references_of(keys_of)
    linker.link_references_to(keys_of)
    citations = citations_of(linker.links, linker.counts)

    order = np.append(numbers, np.setdiff1d(linker.links, numbers)).astype(np.int64)
    place = np.zeros(len(linker.keys), np.int32)
    place[order] = np.arange(len(order))
    raw = replace(
        graph.raw,
        ids=[linker.keys[number] for number in order.tolist()],
        sources=place[citations.sources],
        targets=place[citations.targets],
        counts=graph.raw.counts | {"stored_papers": collection.repeats} | citations.counts,
        warnings=[
            *graph.raw.warnings,
            *_about_deleted(export.deleted, [paper for _, paper in alike]),
            *(_about_gaps(graph, export.papers, citations) if export.papers else []),
        ],
    )
    return raw, match_keys


class _Reference(NamedTuple):
    source: int
    text: str
    keys: list[str]
    way: str  # How it matched among the export's papers,
    target: int  # and which.


class _Linker:
    """`papers` has those of the export and those like them. Other stored papers are numbered on as they are linked."""

    def __init__(self, stored: StoredPapers, papers: Sequence[Paper], keys: list[Any]) -> None:
        self.stored = stored
        self.papers = papers
        self.index = PaperIndex(papers)
        self.keys = keys
        self._number_of = {repr(key): number for number, key in enumerate(keys)}
        self._open: list[_Reference] = []
        self.links: list[int] = []
        self.counts: Counter[str] = Counter()

    def link_references_of(self, own_keys: Mapping[int, set[str]]) -> dict[Any, str]:
        """Return the match keys to store for these papers."""
        match_keys = {}
        for done, (number, own) in enumerate(own_keys.items()):
            if done % 1_000 == 0:
                progress("Matching references", done, len(own_keys))
            references = self.papers[number].reference_list()
            cited = list(map(reference_keys, references))
            match_keys[self.keys[number]] = keys_text(own, chain.from_iterable(cited))
            for reference, keys, (way, target) in zip(references, cited, self.index.matches(references), strict=True):
                self._consider(_Reference(number, reference, keys, way, target), is_ours=True)
        self._settle(is_ours=True)
        return match_keys

    def link_references_to(self, own_keys: Mapping[int, set[str]]) -> None:
        for key, paper in self.stored.citing(set(chain.from_iterable(own_keys.values()))):
            if self._number_of.get(repr(key)) not in own_keys:
                references = paper.reference_list()
                for reference, (way, target) in zip(references, self.index.matches(references), strict=True):
                    if target in own_keys:
                        found = _Reference(self._number(key), reference, reference_keys(reference), way, target)
                        self._consider(found, is_ours=False)
        self._settle(is_ours=False)

    def _consider(self, reference: _Reference, is_ours: bool) -> None:
        """A stored paper may be the one that is missing here, or may have the very id or DOI that is cited."""
        if reference.way in EXACT or not (reference.way == OUTSIDE or has_identifier(reference.text)):
            return self._note(reference.source, reference.way, reference.target)
        self._open.append(reference)
        return self._settle(is_ours) if len(self._open) >= REFERENCES_AT_ONCE else None

    def _settle(self, is_ours: bool) -> None:
        """A link between two stored papers is not this load's to make."""
        references, self._open = self._open, []
        with muted_progress():
            cited = self.stored.alike({key for each in references for key in each.keys})
        matches = [(OUTSIDE, -1)] * len(references)
        if cited:
            matches = PaperIndex([paper for _, paper in cited]).matches([each.text for each in references])
        for each, (way, target) in zip(references, matches, strict=True):
            if way not in EXACT and each.way != OUTSIDE:
                self._note(each.source, each.way, each.target)
            elif is_ours:
                self._note(each.source, way, -1 if target < 0 else self._number(cited[target].key))

    def _note(self, source: int, way: str, target: int) -> None:
        self.counts[DOUBTFUL if target == source else way] += 1
        if target not in (source, -1):
            self.links += source, target

    def _number(self, key: Any) -> int:
        number = self._number_of.setdefault(repr(key), len(self.keys))
        if number == len(self.keys):
            self.keys.append(key)
        return number


def _about_gaps(graph: FileGraph, papers: Sequence[Paper], citations: Citations) -> list[str]:
    has_values = graph.layout.values in graph.properties
    return [*warnings_about(papers, citations), *([] if has_values else [no_keywords(graph.properties)])]


def _about_deleted(deleted: Sequence[str], stored: Sequence[Paper]) -> list[str]:
    gone = set(deleted).intersection(each for paper in stored for each in paper.ids) if deleted else set()
    if not gone:
        return []
    named = ", ".join(sorted(gone)[:10]) + ", \u2026" * (len(gone) > 10)
    return [f"PubMed has deleted {len(gone):,} of the stored papers: {named}. Their nodes stay until you delete them."]
