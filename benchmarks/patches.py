"""Is the expected accuracy right when the known nodes are not spread at random?"""

from argparse import Namespace

import networkx as nx
import numpy as np
from labelled import SEEDS, Labelled, single_valued
from link_peers import classify
from measure import row, table
from scipy.sparse.csgraph import breadth_first_order

import happygraph
from happygraph.core.compiled import Ints, Mask

SHARE = 0.1
PATCHES = 10
TOPICS = 6
RECENT = 360  # Papers that a new one may cite.


def _in_patches(graph: Labelled, seed: int) -> Mask:
    """Grow patches breadth first from random nodes, until enough are known."""
    random = np.random.default_rng(seed)
    known = np.zeros(len(graph.ids), bool)
    while known.mean() < SHARE:
        nearest = breadth_first_order(graph.adjacency, random.integers(len(known)), return_predecessors=False)
        known[nearest[: int(SHARE * len(known) / PATCHES)]] = True
    return known & (graph.truth != "")


def _miss(graph: Labelled, known: Mask) -> tuple[float, bool]:
    """Return how many points the expected accuracy is off, and whether the run warned."""
    result = graph.solve(known)
    right, confidence = graph.outcomes(result)
    expected = result.accuracy.expected if result.accuracy else np.nan
    return 100 * abs(expected - right[graph.hidden(known) & (confidence > 0)].mean()), bool(result.warnings)


def patches(options: Namespace) -> None:
    table("A tenth known: mean miss of the expected accuracy (runs that warn)", "graph", "in patches", "at random")
    for graph in single_valued(options):
        ways = [_in_patches(graph, seed) for seed in SEEDS], [graph.split(seed, SHARE) for seed in SEEDS]
        found = [np.array([_miss(graph, known) for known in splits]) for splits in ways]
        row(graph.name, *(f"{runs[:, 0].mean():.1f} ({runs[:, 1].sum():.0f} of {len(runs)})" for runs in found))


def _citing_recent_papers(papers: int, seed: int) -> tuple["nx.Graph[int]", Ints]:
    """Each paper cites four recent ones, and seven in ten of its citations seek its own topic."""
    random = np.random.default_rng(seed)
    topics = random.integers(TOPICS, size=papers)
    network: nx.Graph[int] = nx.empty_graph(papers)
    for paper in range(1, papers):
        recent = np.arange(max(paper - RECENT, 0), paper)
        alike = recent[topics[recent] == topics[paper]]
        for is_loyal in random.random(4) < 0.7:
            network.add_edge(paper, int(random.choice(alike if is_loyal and len(alike) else recent)))
    return network, topics


def drift(_options: Namespace) -> None:
    title = "Percent right of the newer half of 4,000 generated papers, mean of ten graphs"
    table(title, "predict", "expected", "runs that warn", "harmonic_function")
    found = []
    for seed in range(10):
        network, topics = _citing_recent_papers(4_000, seed)
        known = np.where(np.arange(len(topics)) < len(topics) / 2, topics, -1)
        adjacency = nx.to_scipy_sparse_array(network)
        result = happygraph.solve(adjacency, nodes=known, missing=-1)
        assert result.accuracy
        ours = np.mean([value == topics[node] for node, value in result.predictions.items()])
        theirs = (classify("harmonic_function", adjacency, known)[1] == topics)[known < 0].mean()
        found.append([ours, result.accuracy.expected, bool(result.warnings), theirs])
    row(*(f"{share:.1%}" for share in np.mean(found, axis=0)))
