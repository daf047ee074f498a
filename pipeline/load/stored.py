"""The papers that earlier loads stored, found by their match keys, so that no load has to read them all."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ...connector.database import Database
from ...connector.write.load import drop_stand_ins, extend_lists, read_properties, stores_authors_keywords
from ...connector.write.match_index import MatchIndex
from ...core.compiled import Ints
from ...core.progress import muted_progress, progress
from ...formats.bibliographic.graph import has_authors_keywords
from ...formats.bibliographic.identifiers import dois_in
from ...formats.bibliographic.match_keys import VERSION, paper_keys, reference_keys
from ...formats.bibliographic.paper import Paper, make_paper

log = logging.getLogger("happygraph")
# Kept on each paper, so that a later export can be recognised as a repeat of it, or as cited by it.
OTHER_IDS, REFERENCES = "other_ids", "cited_references"
FACTS = OTHER_IDS, "doi", "title", "year", "volume", "page", "venue", "authors"
OWN, CITED = "p", "r"  # Before each stored key: whether it is the paper's own, or that of a reference.
BLOCK = 5_000


class Stored(NamedTuple):
    key: Any
    paper: Paper


def keys_text(own: Iterable[str], cited: Iterable[str]) -> str:
    return " ".join([VERSION, *sorted({OWN + each for each in own} | {CITED + each for each in cited})])


class StoredPapers:
    """Making one gives match keys to the papers that lack them."""

    def __init__(self, database: Database, label: str, key: str) -> None:
        self.database = database
        self.label = label
        self.key = key
        self.index = MatchIndex(database, label, key)
        self._has_authors_keywords: bool | None = None
        self._has_dropped_stand_ins = False
        self._add_missing_keys()

    def _add_missing_keys(self) -> None:
        blocks = self.index.blocks_without_keys(BLOCK)
        if count := sum(block.nodes for block in blocks):
            log.info("Indexing %s stored papers, so that loads can find them. This is done once.", f"{count:,}")
        for place, block in enumerate(blocks):
            progress("Indexing stored papers", place, len(blocks))
            with muted_progress():
                texts = {}
                for key, paper in self._read(self.index.ids_without_keys(block), with_references=True):
                    cited = chain.from_iterable(map(reference_keys, paper.reference_list()))
                    texts[key] = keys_text(paper_keys(paper), cited)
                self.index.write(texts)

    def alike(self, keys: Iterable[str], with_references: bool = False) -> list[Stored]:
        """Return the papers that have any of these as their own."""
        return self._read(self.index.find([OWN + each for each in keys]), with_references)

    def citing(self, keys: Iterable[str]) -> Iterator[Stored]:
        """Yield the papers with a reference that has any of these."""
        ids = self.index.find([CITED + each for each in keys])
        for start in range(0, len(ids), BLOCK):
            yield from self._read(ids[start : start + BLOCK], with_references=True)

    def _read(self, ids: Ints, with_references: bool) -> list[Stored]:
        names = [self.key, *FACTS, *[REFERENCES] * with_references]
        found = read_properties(self.database, self.label, ids, names, _stored_paper)
        return [each for each in found if each.key is not None]

    def keep_what_links_need(self, papers: Sequence[Paper], keys: Sequence[Any], match_keys: Mapping[Any, str]) -> None:
        other_ids: dict[Any, list[str]] = {}
        references: dict[Any, list[str]] = {}
        for own, paper in zip(keys, papers, strict=False):  # Two papers of the export may be one stored paper.
            others = (each for each in (*paper.ids, *paper.other_dois) if each != own)
            other_ids[own] = list(dict.fromkeys([*other_ids.get(own, []), *others]))
            references[own] = list(dict.fromkeys([*references.get(own, []), *paper.reference_list()]))
        extend_lists(self.database, self.label, self.key, OTHER_IDS, other_ids)
        extend_lists(self.database, self.label, self.key, REFERENCES, references)
        self.index.write(match_keys)

    def with_authors_first(self, papers: Sequence[Paper], properties: dict[str, list[Any]]) -> dict[str, list[Any]]:
        """OpenAlex's keywords stand in for the authors' only while no paper has those, in any order of loading."""
        if has_authors_keywords(papers):
            if not self._has_dropped_stand_ins and (count := drop_stand_ins(self.database, self.label)):
                log.info(
                    "%s papers had OpenAlex's keywords as `keywords`. Those stay in `openalex_keywords`.", f"{count:,}"
                )
            self._has_dropped_stand_ins = self._has_authors_keywords = True
        elif "openalex_keywords" in properties:
            if self._has_authors_keywords is None:
                self._has_authors_keywords = stores_authors_keywords(self.database, self.label, self.key)
            if self._has_authors_keywords:
                return {name: cells for name, cells in properties.items() if name != "keywords"}
        return properties


def _stored_paper(row: list[Any]) -> Stored:
    """Nodes that the user made may hold anything under these names."""
    key, other_ids, *texts, authors = row[: 1 + len(FACTS)]
    [references] = row[1 + len(FACTS) :] or [None]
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
    return Stored(key, paper)


def _texts_in(cell: Any) -> list[str]:
    return [item for item in cell if isinstance(item, str)] if isinstance(cell, list) else []
