"""The demo's citation graph. It is generated: no paper in it is real."""

from typing import NamedTuple

import numpy as np

from ...core.columns import TEXT, VALUES, Column, NodeColumns
from ...core.graph.raw import RawGraph
from ...formats.source import FileGraph
from .homophily import homophily_graph

TOPICS = {
    "machine learning": ["neural networks", "gradient descent", "transfer learning", "kernel methods"],
    "databases": ["query optimisation", "transactions", "indexing", "column stores"],
    "graph theory": ["graph colouring", "minimum cuts", "random graphs", "matchings"],
    "cryptography": ["lattices", "digital signatures", "secret sharing", "hash functions"],
    "robotics": ["motion planning", "grasping", "localisation", "legged locomotion"],
    "genomics": ["sequence alignment", "gene expression", "genome assembly", "variant calling"],
    "astronomy": ["exoplanets", "dark matter", "pulsars", "galaxy clusters"],
    "climate": ["sea ice", "carbon cycle", "monsoons", "ocean currents"],
}
TITLES = [
    "A new look at {}",
    "On the limits of {}",
    "Rethinking {}",
    "Ten open problems in {}",
    "Measuring {} at scale",
    "A simple model of {}",
    "Notes on an old conjecture",
    "Lessons from a failed experiment",
]


class DemoGraph(NamedTuple):
    graph: FileGraph
    hidden: dict[str, list[str]]  # The true keywords of the papers that show none.


def demo_graph(papers: int, seed: int, known_share: float = 0.3) -> DemoGraph:
    """Each paper has its topic and two of the topic's subjects as keywords. Most titles name one subject."""
    sources, targets, colours = homophily_graph(papers, len(TOPICS), links_each=4, seed=seed)
    random = np.random.default_rng([seed, 1])
    topics = list(TOPICS)
    subjects = random.random((papers, 4)).argsort(axis=1)[:, :2]
    keywords = [[topics[c], *(TOPICS[topics[c]][s] for s in own)] for c, own in zip(colours, subjects, strict=True)]
    titles = [str(title).format(own[1]) for title, own in zip(random.choice(TITLES, papers), keywords, strict=True)]
    ids = [f"p{paper + 1}" for paper in range(papers)]
    shown = random.random(papers) < known_share
    values = [own if is_shown else None for own, is_shown in zip(keywords, shown, strict=True)]
    columns = NodeColumns.pack({Column(VALUES, "keywords"): values, Column(TEXT, "title"): titles})
    raw = RawGraph(ids, columns, sources, targets)
    hidden = {ids[paper]: keywords[paper] for paper in np.flatnonzero(~shown)}
    return DemoGraph(FileGraph(raw, {"title": titles, "keywords": values}), hidden)
