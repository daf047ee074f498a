"""Small graphs, and a slow, plain scorer that shares no code with the product."""

import collections
import itertools
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from happygraph.cli.demo.homophily import homophily_graph
from happygraph.formats.graphs.networkx import from_networkx
from happygraph.pipeline.options import Options, columns_of
from happygraph.pipeline.solve import task

ALGORITHMS = ["predict", "community", "optimize", "exact", "greedy", "growth", "division"]
NODE_OBJECTIVES = [
    {"objective": "mhv"},
    {"objective": "soft", "rho": 0.5},
    {"objective": "soft", "rho": 0.7},
    {"objective": "hard", "q": 1},
    {"objective": "hard", "q": 2},
]
MHE = {"objective": "mhe", "weight": "weight"}


def network(links, known, nodes=()):
    graph = nx.Graph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from((link[0], link[1], {"weight": link[2] if len(link) > 2 else 1}) for link in links)
    graph.add_nodes_from((node, {"attribute": value}) for node, value in known.items())
    return graph


@st.composite
def small_graphs(draw, colours=4, blanks=5):
    """Graphs that are often disconnected, with whole, zero or fractional weights."""
    known = dict(enumerate(draw(st.lists(st.integers(0, colours - 1), min_size=1, max_size=6))))
    nodes = draw(st.permutations(range(len(known) + draw(st.integers(1, blanks)))))
    pairs = list(itertools.combinations(nodes, 2))
    density = draw(st.integers(2, 7))
    weights = draw(st.sampled_from([[1], [0, 1, 2, 5], [0.1, 0.25, 1.7, 3]]))
    links = [(*pair, draw(st.sampled_from(weights))) for pair in pairs if draw(st.integers(0, 9)) < density]
    return network(links, known, nodes)


def known_of(graph):
    return nx.get_node_attributes(graph, "attribute")


def score(graph, colours, objective, rho=None, q=None, weight=None):
    if objective == "mhe":
        return sum(data.get(weight, 1) for u, v, data in graph.edges(data=True) if colours.get(u) == colours.get(v))
    happy = 0
    for node, degree in graph.degree:
        need = degree if objective == "mhv" else q or math.ceil(Fraction(str(rho)) * degree)
        happy += sum(colours.get(other) == colours.get(node) for other in graph[node]) >= need
    return happy


def optimum(graph, fixed=None, **objective):
    known = known_of(graph) | (fixed or {})
    blanks = [node for node in graph if node not in known]
    choices = itertools.product(set(known.values()), repeat=len(blanks))
    return max(score(graph, known | dict(zip(blanks, choice, strict=True)), **objective) for choice in choices)


def homophilous(nodes=600, values=4, known_share=0.25, loyalty=0.7, seed=0):
    """Return a graph with some values known, and all true values."""
    sources, targets, colours = homophily_graph(nodes, values, 3, loyalty, seed)
    truth = {node: f"topic {colour}" for node, colour in enumerate(colours.tolist())}
    shown = np.flatnonzero(np.random.default_rng([seed, 1]).random(nodes) < known_share).tolist()
    links = [link for link in zip(sources.tolist(), targets.tolist(), strict=True) if link[0] != link[1]]
    return network(links, {node: truth[node] for node in shown}, range(nodes)), truth


def share_right(predictions, truth):
    return float(np.mean([value == truth[node] for node, value in predictions.items()]))


def write_tables(graph):
    """Write edges.csv and nodes.csv here, and return the arguments that name them."""
    with open("edges.csv", "w") as edges, open("nodes.csv", "w") as nodes:  # noqa: PTH123
        edges.writelines(["source,target\n", *(f"{u},{v}\n" for u, v in graph.edges)])
        nodes.writelines(["id,attribute\n", *(f"{n},{value}\n" for n, value in graph.nodes("attribute", ""))])
    return "edges.csv", "--nodes", "nodes.csv"


def dataset_of(graph, **options):
    chosen = Options(**options)
    return task.dataset_of(from_networkx(graph, columns_of(chosen), chosen.weight), chosen)


def papers_with_own_phrases(count):
    """Return papers whose keywords are their topic and a phrase that only their own title has, and those phrases."""
    graph, topics = homophilous(count, 3, known_share=0)
    dice = np.random.default_rng(0)
    words = [
        "".join(dice.choice(list("bdfgklmnprt"), 3)) + "a" + "".join(dice.choice(list("bdfgk"), 3))
        for _ in range(3 * count)
    ]
    own = {node: f"{words[3 * node]} {words[3 * node + 1]}" for node in graph}
    for node, data in graph.nodes(data=True):
        data["title"] = f"We report on {own[node]}, as seen by {words[3 * node + 2]} in a study of {topics[node]}"
        if node % 2 == 0:
            data["attribute"] = [topics[node], own[node]]
    return graph, own


def drifting(papers=4_000, seed=0):
    """Return papers that cite recent ones, mostly of their own topic, with the older half known; and all topics."""
    dice = random.Random(seed)
    truth = {paper: f"topic {dice.randrange(6)}" for paper in range(papers)}
    by_topic = collections.defaultdict(list)
    links = []
    for paper, topic in truth.items():
        for _ in range(4 if paper else 0):
            is_loyal = by_topic[topic] and dice.random() < 0.7
            links.append((paper, dice.choice(by_topic[topic][-60:] if is_loyal else range(paper)[-360:])))
        by_topic[topic].append(paper)
    return network(links, {paper: truth[paper] for paper in range(papers // 2)}), truth


def known_in_patches(graph, truth, patches, size, seed=0):
    """Return a copy in which only the nearest nodes to a few random ones are known."""
    centres = random.Random(seed).sample(list(graph), patches)
    reached = (itertools.islice(nx.single_source_shortest_path_length(graph, centre), size) for centre in centres)
    return network(graph.edges, {node: truth[node] for node in itertools.chain(*reached)}, graph)


def papers_of_one_field(count=600, seed=0):
    """Return papers on two of many subjects each, with half their keywords shown; and all their keywords.

    Authors write a subject in full or by its last word, and three in ten add the name of the field.
    """
    dice = random.Random(seed)
    words = ["".join(dice.choices("bdfgklmnprt", k=3)) + "o" + dice.choice("bgkmp") for _ in range(80)]
    subjects = [f"{first} {last}" for first, last in zip(words[:40], words[40:], strict=True)]
    graph = nx.Graph()
    truth = {}
    for paper in range(count):
        own = dice.sample(subjects, 2)
        truth[paper] = [each if dice.random() < 0.6 else each.split()[1] for each in own]
        truth[paper] += ["ornithology"] * (dice.random() < 0.3)
        graph.add_node(paper, title=f"On {own[0]} and {own[1]}", **{"attribute": truth[paper]} if paper % 2 else {})
        graph.add_edge(paper, dice.randrange(paper + 1))
    return graph, truth
