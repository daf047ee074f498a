"""The report's tables, cut to a size that keeps the file small for any graph."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from markupsafe import escape

from ...solvers.compiled import Ints
from ...solvers.graph.labels import BLANK
from ..outcome import Outcome

MOST_ROWS, MOST_BYTES = 3_000, 1_500_000


class Listing(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    total: int


def shorten(value: Any, length: int) -> str:
    text = "; ".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)
    text = "".join(letter if letter.isprintable() else " " for letter in text[: length + 1])
    return text if len(text) <= length else text[: length - 1] + "…"


def _percent(chance: Any) -> Any:
    return (
        [_percent(one) for one in chance] if isinstance(chance, list) else None if chance is None else f"{chance:.0%}"
    )


def _listing(outcome: Outcome, nodes: Ints, total: int, columns: dict[str, Sequence[Any]]) -> Listing:
    dataset = outcome.dataset
    titles = [dataset.texts[node].partition("\n")[0] if dataset.texts else None for node in nodes]
    columns = {"Node": [dataset.ids[node] for node in nodes], "Text": titles, **columns}
    columns = {name: cells for name, cells in columns.items() if any(cell is not None for cell in cells)}
    rows, size = [], 0
    for cells in zip(*columns.values(), strict=True):
        row = [shorten(cell, 200) for cell in cells]
        size += sum(len(escape(cell).encode()) + 40 for cell in row)
        if size > MOST_BYTES:
            break
        rows.append(row)
    return Listing(list(columns), rows, total)


def predictions_table(outcome: Outcome) -> Listing:
    nodes = np.flatnonzero(outcome.is_predicted)
    sureness = outcome.happiness if outcome.confidence is None else outcome.confidence[:, 0]
    shown = nodes[np.argsort(-sureness[nodes], kind="stable")[:MOST_ROWS]]
    columns: dict[str, Sequence[Any]] = {
        "Predicted": outcome.predictions(shown),
        "Confidence": _percent(outcome.confidences(shown)),
        "In the text": outcome.confirmations(shown),
        "Happiness": _percent(outcome.scores(shown)[0]),
    }
    return _listing(outcome, shown, len(nodes), columns)


def doubtful_table(outcome: Outcome) -> Listing:
    """List the known nodes that most neighbours disagree with, the most outvoted first."""
    degrees = outcome.dataset.graph.degrees()
    nodes = np.flatnonzero(outcome.is_known & (outcome.happiness < 0.5))
    margin = (1 - 2 * outcome.happiness[nodes]) * np.log1p(degrees[nodes])
    shown = nodes[np.argsort(-margin, kind="stable")[:MOST_ROWS]]
    columns: dict[str, Sequence[Any]] = {
        "Known": outcome.known_values(shown),
        "Neighbours suggest": list(_commonest_around(outcome, shown)),
        "Links": degrees[shown].tolist(),
        "Happiness": _percent(outcome.scores(shown)[0]),
    }
    return _listing(outcome, shown, len(nodes), columns)


def _commonest_around(outcome: Outcome, nodes: Ints) -> Iterable[Any]:
    dataset = outcome.dataset
    first = outcome.first_codes()
    for node in nodes.tolist():
        around = first[dataset.graph.indices[dataset.graph.indptr[node] : dataset.graph.indptr[node + 1]]]
        yield dataset.values[int(np.bincount(around[(around != BLANK) & (around != first[node])]).argmax())]
