"""The report's map: the commonest keywords in their clusters, placed so that every label can be read."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import shortest_path

from ...core.compiled import Floats, Ints
from ...core.text.shortening import shorten
from .cooccurrence import Occurrences
from .drawing import COLOURS, OTHER

MOST_KEYWORDS = 64
WIDTH = 1_040
HEIGHT = 620
LARGEST_RADIUS = 30
LETTER_WIDTH = 0.6  # Of the font's size.
LINKS_A_KEYWORD = 2
ACROSS_CLUSTERS = 2.2  # How much longer such a link is drawn.


class Bubble(NamedTuple):
    label: str
    x: float
    y: float
    radius: float  # Its area follows all papers with the keyword,
    known_radius: float  # and this one's those whose authors gave it.
    font_size: float
    colour: str
    known: int
    predicted: int


class KeywordMap(NamedTuple):
    clusters: list[list[Bubble]]  # The largest first.
    links: list[tuple[Bubble, Bubble]]
    width: int = WIDTH
    height: int = HEIGHT


def draw_map(found: Occurrences) -> KeywordMap | None:
    if not found.together.any():
        return None
    totals = found.known + found.predicted
    cluster_of = _clusters(found.together)
    radii = np.maximum(LARGEST_RADIUS * np.sqrt(totals / totals.max()), 4)
    font_sizes = 12 + 5 * np.sqrt(totals / totals.max())
    labels = [shorten(label, 42) for label in found.labels]
    lengths = np.array([sum(1 + (letter > "\u2e7f") for letter in label) for label in labels])  # Some scripts are wide.
    boxes = np.column_stack(
        [np.maximum(LETTER_WIDTH * font_sizes * lengths, 2 * radii) + 8, 2 * radii + font_sizes + 6]
    )
    # Association strength (van Eck and Waltman, 2009) would favour the rarest pairs, and the cosine does not.
    similarity = found.together / np.sqrt(np.outer(totals, totals))
    centres = _without_overlaps(_lay_out(similarity, cluster_of), boxes)
    bubbles = [
        Bubble(
            labels[place],
            round(centres[place, 0], 1),
            round(centres[place, 1] - font_sizes[place] / 2, 1),  # The label hangs below.
            round(radii[place], 1),
            round(radii[place] * np.sqrt(found.known[place] / totals[place]), 1),
            round(font_sizes[place], 1),
            COLOURS[cluster] if cluster < len(COLOURS) else OTHER,
            int(found.known[place]),
            int(found.predicted[place]),
        )
        for place, cluster in enumerate(cluster_of.tolist())
    ]
    strongest = np.argsort(-similarity, axis=1, kind="stable")[:, :LINKS_A_KEYWORD].tolist()
    pairs = {(min(one, other), max(one, other)) for one, row in enumerate(strongest) for other in row}
    shown = np.minimum(cluster_of, len(COLOURS))
    return KeywordMap(
        [[bubbles[place] for place in np.flatnonzero(shown == cluster)] for cluster in np.unique(shown)],
        [(bubbles[one], bubbles[other]) for one, other in sorted(pairs) if similarity[one, other]],
    )


def _clusters(together: Ints) -> Ints:
    """Number the communities of Louvain's method by their size."""
    communities = nx.community.louvain_communities(nx.from_numpy_array(together), seed=1)
    cluster_of = np.zeros(len(together), np.int64)
    for number, members in enumerate(sorted(communities, key=lambda each: (-len(each), min(each)))):
        cluster_of[list(members)] = number
    return cluster_of


def _lay_out(similarity: Floats, cluster_of: Ints) -> Floats:
    """Return (keywords, 2) places from 0 to 1, by the method of Kamada and Kawai (1989)."""
    is_inside = cluster_of[:, None] == cluster_of
    lengths = np.where(is_inside, 1, ACROSS_CLUSTERS) * (1.5 - np.sqrt(similarity / similarity.max()))
    distances = shortest_path(lengths * ((similarity > 0) | is_inside), directed=False)
    distances = np.minimum(distances, 2 * ACROSS_CLUSTERS)  # Or a keyword without links would lie infinitely far away.
    layout = nx.kamada_kawai_layout(
        nx.empty_graph(len(distances)), dict(enumerate(map(dict, map(enumerate, distances))))
    )
    places = np.array(list(layout.values()))
    places = places @ np.linalg.svd(places, full_matrices=False)[2].T  # The longer axis lies across.
    return np.asarray((places - places.min(axis=0)) / np.maximum(np.ptp(places, axis=0), 1e-9))


def _without_overlaps(places: Floats, boxes: Floats) -> Floats:
    """Put each box, the commonest keyword's first, at the free spot that is nearest to its own. Return the centres."""
    size = np.array([WIDTH, HEIGHT])
    spots = np.stack(np.meshgrid(np.arange(0, WIDTH, 6.0), np.arange(0, HEIGHT, 4.0)), axis=-1).reshape(-1, 2)
    centres = np.zeros_like(boxes)
    for place, box in enumerate(boxes):
        is_free = ((spots >= box / 2) & (spots <= size - box / 2)).all(axis=1)
        for centre, other in zip(centres[:place], boxes, strict=False):
            is_free &= (np.abs(spots - centre) >= (box + other) / 2).any(axis=1)
        wanted = (0.08 + 0.84 * places[place]) * size
        centres[place] = spots[(np.linalg.norm(spots - wanted, axis=1) + ~is_free * size.sum()).argmin()]
    return centres
