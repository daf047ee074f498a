"""One value a node, from the links alone: beside other tools, and beside our own other algorithms."""

import warnings
from argparse import Namespace

import numpy as np
from labelled import RATES, SEEDS, Labelled, calibration_error, single_valued
from leads import Leads, Split
from link_peers import NETWORKX, SCIKIT_NETWORK, classify, classify_embeddings, fast_rp
from measure import row, table

from happygraph.core.compiled import Floats, Mask

ALGORITHMS = "community", "growth", "optimize", "greedy"


def accuracy(options: Namespace) -> None:
    leads = Leads("Percent right of the reached hidden nodes")
    if graphs := list(single_valued(options)):
        with fast_rp() as embed:
            embedded = [embed(graph.adjacency) for graph in graphs]
        for graph, embeddings in zip(graphs, embedded, strict=True):
            splits = [[_compare(graph, graph.split(seed, rate), embeddings) for seed in SEEDS] for rate in RATES]
            leads.add(graph.name, splits)
    leads.summarise()


def _compare(graph: Labelled, known: Mask, embeddings: Floats) -> Split:
    tested = graph.hidden(known) & graph.reached(known)
    right, confidence = graph.outcomes(graph.solve(known))
    shown = np.where(known, graph.codes, -1)
    with warnings.catch_warnings(action="ignore"):  # Such as that few nodes are known for so many values.
        found = {peer: classify(peer, graph.adjacency, shown)[1] for peer in (*NETWORKX, *SCIKIT_NETWORK)}
        found["FastRP"] = classify_embeddings(embeddings, shown)
    peers = {peer: (codes == graph.codes)[tested].mean() for peer, codes in found.items()}
    return Split(right[tested].mean(), calibration_error(right[tested], confidence[tested]), peers)


def algorithms(options: Namespace) -> None:
    title = "Percent right of the reached hidden nodes: 10% known, mean of ten splits"
    table(title, "graph", "predict", "expected", *ALGORITHMS)
    for graph in single_valued(options):
        shares = []
        for seed in range(1, 11):
            known = graph.split(seed, 0.1)
            tested = graph.hidden(known) & graph.reached(known)
            results = [graph.solve(known, algorithm=name, time_limit=1) for name in ("predict", *ALGORITHMS)]
            ours, *others = (graph.outcomes(result)[0][tested].mean() for result in results)
            shares.append([ours, results[0].accuracy.expected if results[0].accuracy else np.nan, *others])
        row(graph.name, *(f"{100 * share:.1f}" for share in np.mean(shares, axis=0)))
