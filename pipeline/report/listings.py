"""The report's tables, cut to a size that keeps the file small for any graph."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from markupsafe import escape

from ...core.compiled import Ints
from ...core.graph.labels import BLANK
from ...core.text.shortening import shorten
from ..solve.evaluate import Score
from ..solve.node_results import NodeResults

MOST_ROWS = 3_000
MOST_BYTES = 1_500_000


class Listing(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    total: int


def _percent(chance: Any) -> Any:
    return (
        [_percent(one) for one in chance] if isinstance(chance, list) else None if chance is None else f"{chance:.0%}"
    )


def _listing(by_node: NodeResults, nodes: Ints, total: int, columns: dict[str, Sequence[Any]]) -> Listing:
    dataset = by_node.dataset
    titles = [next(iter(texts), None) or None for texts in dataset.texts_of(nodes)]
    columns = {"Node": [dataset.ids[node] for node in nodes], "Text": titles, **columns}
    columns = {name: cells for name, cells in columns.items() if any(cell is not None for cell in cells)}
    rows = []
    size = 0
    for cells in zip(*columns.values(), strict=True):
        row = [shorten(cell, 200) for cell in cells]
        size += sum(len(escape(cell).encode()) + 40 for cell in row)
        if size > MOST_BYTES:
            break
        rows.append(row)
    return Listing(list(columns), rows, total)


def predictions_table(by_node: NodeResults) -> Listing:
    nodes = np.flatnonzero(by_node.is_predicted)
    mean_confidence = by_node.happiness if by_node.confidence is None else by_node.confidence[:, 0]
    shown = nodes[np.argsort(-mean_confidence[nodes], kind="stable")[:MOST_ROWS]]
    columns: dict[str, Sequence[Any]] = {
        "Predicted": by_node.predictions(shown),
        "Confidence": _percent(by_node.confidences(shown)),
        "In the text": by_node.confirmations(shown),
        "New": by_node.new_values(shown),
        "Happiness": _percent(by_node.scores(shown)[0]),
    }
    return _listing(by_node, shown, len(nodes), columns)


def values_table(score: Score) -> Listing:
    rows = [
        [
            shorten(cell, 80)
            for cell in (each.value, each.hidden, each.predicted, *_percent([each.precision, each.recall, each.f1]))
        ]
        for each in score.values
    ]
    return Listing(["Value", "Hidden", "Predicted", "Precision", "Recall", "F1"], rows, len(rows))


def doubtful_table(by_node: NodeResults) -> Listing:
    """List the known nodes that most neighbours disagree with, the most outvoted first."""
    degrees = by_node.dataset.graph.degrees()
    nodes = np.flatnonzero(by_node.is_known & (by_node.happiness < 0.5))
    margin = (1 - 2 * by_node.happiness[nodes]) * np.log1p(degrees[nodes])
    shown = nodes[np.argsort(-margin, kind="stable")[:MOST_ROWS]]
    columns: dict[str, Sequence[Any]] = {
        "Known": by_node.known_values(shown),
        "Neighbours suggest": list(_commonest_around(by_node, shown)),
        "Links": degrees[shown].tolist(),
        "Happiness": _percent(by_node.scores(shown)[0]),
    }
    return _listing(by_node, shown, len(nodes), columns)


def _commonest_around(by_node: NodeResults, nodes: Ints) -> Iterable[Any]:
    dataset = by_node.dataset
    first = by_node.first_codes()
    for node in nodes.tolist():
        around = first[dataset.graph.indices[dataset.graph.indptr[node] : dataset.graph.indptr[node + 1]]]
        yield dataset.values[int(np.bincount(around[(around != BLANK) & (around != first[node])]).argmax())]
