"""A drawing of a piece of the graph that is small enough to read."""

from collections import Counter
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ...core.compiled import Ints
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
from ...core.text.shortening import shorten
from ..solve.node_results import NodeResults
from .charts import svg

MOST_NODES = 130
MOST_LINKS = 320
FAN_OUT = 3
COLOURS = "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#7a4fbf"
OTHER = "#9aa5b1"
NONE = "#e4e7eb"


def _sample(graph: Graph, groups: Ints, starts: list[int]) -> list[int]:
    """Grow outwards a few neighbours at a time, always into the group of which least is drawn so far."""
    chosen: dict[int, None] = {}
    drawn: Counter[Any] = Counter()
    for start in starts:
        frontier = [] if start in chosen else [start]
        while frontier and len(chosen) < MOST_NODES:
            node = min(frontier, key=lambda waiting: drawn[groups[waiting]])
            frontier.remove(node)
            chosen[node] = None
            drawn[groups[node]] += 1
            neighbours = graph.indices[graph.indptr[node] : graph.indptr[node + 1]][:200].tolist()
            fresh = [other for other in neighbours if other not in chosen and other not in frontier]
            frontier += sorted(fresh, key=lambda other: drawn[groups[other]])[:FAN_OUT]
    return list(chosen)


def draw_sample(by_node: NodeResults) -> tuple[str, list[tuple[str, str]], int]:
    """Return the SVG, the colour and name of each legend entry, and how many nodes are drawn."""
    graph = by_node.dataset.graph
    known = by_node.dataset.known
    first = by_node.first_codes()
    groups = np.where(np.isin(first, known.commonest(len(COLOURS))), first, BLANK)
    starts = np.argsort(-graph.degrees() * by_node.has_value, kind="stable")[:MOST_NODES]
    nodes = np.array(_sample(graph, groups, starts.tolist()))
    network = nx.from_scipy_sparse_array(graph.matrix()[nodes][:, nodes])
    # A dense piece would be a black ball. A spanning forest keeps it connected, and other links fill up.
    links = list(dict.fromkeys([*nx.minimum_spanning_edges(network, data=False), *network.edges]))[:MOST_LINKS]
    network = nx.empty_graph(len(nodes))
    network.add_edges_from(links)
    places = np.array(list(nx.spring_layout(network, k=1.3 / len(nodes) ** 0.5, iterations=200, seed=1).values()))

    codes = first[nodes]
    present, counts = np.unique(codes[codes != BLANK], return_counts=True)
    colour_of = dict(zip(present[np.argsort(-counts, kind="stable")].tolist(), COLOURS, strict=False))
    colours = np.array([NONE if code == BLANK else colour_of.get(code, OTHER) for code in codes.tolist()])
    predicted = by_node.is_predicted[nodes]
    x, y = places.T

    def draw(axes: Axes) -> None:
        axes.add_collection(
            LineCollection([places[[a, b]] for a, b in links], colors="#cbd2d9", linewidths=0.6, zorder=1)
        )
        axes.scatter(
            x[~predicted], y[~predicted], s=46, c=colours[~predicted], edgecolors="white", linewidths=0.5, zorder=3
        )
        axes.scatter(
            x[predicted], y[predicted], s=24, c="white", edgecolors=colours[predicted], linewidths=1.6, zorder=2
        )
        axes.set_axis_off()

    legend = [(colour, shorten(by_node.dataset.values[code], 40)) for code, colour in colour_of.items()]
    legend += [(colour, name) for colour, name in ((OTHER, "other values"), (NONE, "no value")) if colour in colours]
    return svg(draw, (4.6, 4.2)), legend, len(nodes)
