"""Which keywords each record of an export gains."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...core.text.forms import fold_spelling
from ...formats.bibliographic.paper import Place
from ...formats.completion.edits import Edit, as_text
from ...formats.completion.patching import Writer
from ..solve.node_results import NodeResults

LISTING_HEADER = "id", "title", "doi", "keyword", "confidence"


class Record(NamedTuple):
    place: Place
    node: int


class FileAdditions(NamedTuple):
    edits: dict[int, list[Edit]]
    listing: list[tuple[Any, ...]]
    unwritable: int  # Keywords that the file's encoding lacks a letter for.


def records_by_file(places: Sequence[tuple[Place, ...]], by_node: NodeResults) -> dict[Path | None, list[Record]]:
    """`places` follows the order of reading, and so do the records of each file."""
    records = defaultdict(list)
    for node, row in enumerate(by_node.dataset.source_rows.tolist()):
        for place in places[row]:
            records[place.path].append(Record(place, node))
    return {path: sorted(own, key=lambda record: record.place.number) for path, own in records.items()}


def additions_to(records: Sequence[Record], by_node: NodeResults, writer: Writer) -> FileAdditions:
    captions = by_node.dataset.captions()
    edits = defaultdict(list)
    listing = []
    unwritable = 0
    written = cache(lambda keyword: as_text(keyword, writer.keeps_commas))
    for place, node in records:
        added: dict[str, float] = {}
        offered = list(_offered(place, node, by_node))
        taken = {"", *map(fold_spelling, place.keywords)} if offered else set()
        for keyword, confidence in offered:
            text = written(keyword)
            if not writer.can_hold(text):
                unwritable += 1
            elif fold_spelling(text) not in taken:
                taken.add(fold_spelling(text))
                added[text] = confidence
        edits[place.line].append(Edit(place.added, tuple(added), bool(place.keywords)))
        paper = by_node.dataset.ids[node], captions["title"][node], captions["doi"][node]
        listing += [(*paper, keyword, confidence) for keyword, confidence in added.items()]
    return FileAdditions(dict(edits), listing, unwritable)


def _offered(place: Place, node: int, by_node: NodeResults) -> Iterator[tuple[str, float]]:
    if by_node.is_known[node] and not place.keywords:  # Another record of this paper has its authors' keywords.
        yield from ((keyword, 1.0) for keyword in by_node.known_values(np.array([node]))[0])
    yield from by_node.additions_of(node)
