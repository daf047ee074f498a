"""The report's list of the papers that got keywords."""

from typing import NamedTuple
from urllib.parse import quote

import numpy as np
from markupsafe import escape

from ...core.graph.dataset import Dataset
from ...core.text.shortening import shorten
from ...formats.bibliographic.identifiers import dois_in
from ...formats.bibliographic.paper import names_keywords
from ..solve.node_results import NodeResults
from .cooccurrence import years_of
from .listings import MOST_BYTES, MOST_ROWS


class ListedPaper(NamedTuple):
    title: str
    year: str
    link: str  # By its DOI, or empty.
    keywords: list[tuple[str, float | None]]  # With their confidence.
    known: list[str]


def is_about_papers(dataset: Dataset, name: str) -> bool:
    """Say whether the property of this name holds keywords."""
    return dataset.is_list and names_keywords(name)


def listed_papers(by_node: NodeResults) -> tuple[list[ListedPaper], int]:
    """Return as many as keep the file small, the surest first; and how many there are."""
    dataset = by_node.dataset
    nodes = np.flatnonzero(by_node.additions().present())
    sureness = by_node.happiness if by_node.confidence is None else by_node.confidence[:, 0]
    shown = nodes[np.argsort(-sureness[nodes], kind="stable")[:MOST_ROWS]]
    years = years_of(by_node)
    dois = dataset.captions().get("doi")
    papers = []
    size = 0
    for node, texts, known in zip(shown.tolist(), dataset.texts_of(shown), by_node.known_values(shown), strict=True):
        doi = [] if dois is None else dois_in(str(dois[node]))
        paper = ListedPaper(
            shorten(next(iter(texts), "") or dataset.ids[node], 200),
            "" if np.isnan(years[node]) else f"{years[node]:.0f}",
            f"https://doi.org/{quote(doi[0][:200])}" if doi else "",
            [(shorten(keyword, 60), chance) for keyword, chance in by_node.additions_of(node)],
            [shorten(keyword, 60) for keyword in known or ()],
        )
        size += len(escape(repr(paper)).encode()) + 30 * (len(paper.keywords) + 3)
        if size > MOST_BYTES:
            break
        papers.append(paper)
    return papers, len(nodes)
