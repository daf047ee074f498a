"""Whether predicted lists are like the authors', and how well an indexer's long lists are predicted."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import permutations
from typing import Any

import numpy as np
from keywords import RATES, form
from labelled import SEPARATOR, Labelled, calibration_error, labelled_graphs
from measure import row, table

KNOWN = 0.3
INDEX_TERMS = 10
CHOICES: dict[str, dict[str, Any]] = {
    "none": {},
    "`--new-values`": {"new_values": True},
    "`--balanced`": {"balanced": True},
    "both": {"new_values": True, "balanced": True},
}


def _share_nested(lists: Iterable[Iterable[str]]) -> float:
    return float(np.mean([any(f" {a} " in f" {b} " for a, b in permutations(each, 2)) for each in lists]))


def _hidden_lists(graph: Labelled, rate: float) -> dict[str, set[str]]:
    hidden = np.flatnonzero(graph.hidden(graph.split(1, rate)))
    return {graph.ids[node]: set(map(form, graph.truth[node].split(SEPARATOR))) for node in hidden}


def _figures(graph: Labelled, rate: float, options: Mapping[str, Any]) -> Sequence[float]:
    result = graph.solve(graph.split(1, rate), separator=SEPARATOR, text=graph.texts, **options)
    own = _hidden_lists(graph, rate)
    ours = {node: list(map(form, result.predictions.get(node, []))) for node in own}
    is_right = np.array([value in own[node] for node in own for value in ours[node]])
    chances = np.array([chance for node in own for chance in result.confidence.get(node, [])])
    right = sum(len(own[node].intersection(ours[node])) for node in own)
    offered, given = (Counter(value for each in lists.values() for value in each) for lists in (ours, own))
    commonest = dict(offered.most_common(10))
    return (
        100 * right / offered.total(),
        200 * right / (offered.total() + given.total()),
        offered.total() / len(own),
        100 * _share_nested(ours.values()),
        sum(commonest.values()) / sum(given[value] for value in commonest),
        100 * calibration_error(is_right, chances),
    )


def lists(options: Namespace) -> None:
    graphs = [graph for graph in labelled_graphs(options) if graph.has_keywords]
    header = "options", "precision", "F1", "length", "nested", "overuse of the commonest ten", "calibration error"
    table(f"Means over {', '.join(graph.name for graph in graphs)}, with {KNOWN:.0%} known", *header)
    for name, chosen in CHOICES.items():
        row(name, *(f"{each:.1f}" for each in np.mean([_figures(graph, KNOWN, chosen) for graph in graphs], axis=0)))
    authors = [list(_hidden_lists(graph, KNOWN).values()) for graph in graphs]
    length = np.mean([np.mean(list(map(len, each))) for each in authors])
    row("the authors", "", "", f"{length:.1f}", f"{100 * np.mean(list(map(_share_nested, authors))):.1f}", "1.0", "")


def mesh(options: Namespace) -> None:
    table(f"Precision at {INDEX_TERMS} of an indexer's terms", "papers", "known", "precision", "calibration error")
    for graph in (graph for graph in labelled_graphs(options) if graph.has_index_terms):
        for rate in RATES:
            precision, *_, error = _figures(graph, rate, {"top": INDEX_TERMS})
            row(graph.name, f"{rate:.0%}", f"{precision:.1f}", f"{error:.1f}")
