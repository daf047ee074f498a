"""What a run found for each node, as arrays, and as the values that users see."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.compiled import Floats, Ints, Mask
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.adjacency import pointers
from ...core.graph.dataset import Dataset
from ...core.graph.labels import BLANK, Labels
from ...core.graph.values import split_values
from ...core.text.shortening import shorten
from ...solvers.task import Task, Trial
from ..options import Options
from .accuracy import RealPredictions

CONFIDENCE_DIGITS = 4
Cells = list[Any]


@dataclass(frozen=True)
class NodeResults:
    """The methods return one entry for each of `nodes`, with None where the node has none."""

    dataset: Dataset
    options: Options
    task: Task  # As the algorithm was given it.
    ranked: Ints  # (nodes, places). All BLANK where nothing is predicted.
    confidence: Floats | None  # (nodes, places)
    confirmed: Mask | None  # (nodes, places)
    happiness: Floats  # (nodes,)
    happy: Mask  # (nodes,)
    trial: Trial | None
    is_unheld: Mask  # (values,): no node has it.
    is_part: bool = False  # Whether these are only some nodes of their graph.
    is_sample: bool = False  # Whether they are also only some of those that the run worked on.
    top_ups: tuple[Ints, Floats] | None = None  # For known nodes, as `ranked` and `confidence` are for the others.

    @cached_property
    def is_predicted(self) -> Mask:
        return np.asarray(self.ranked[:, 0] != BLANK)

    @cached_property
    def is_known(self) -> Mask:
        return self.dataset.known.present()

    @cached_property
    def has_value(self) -> Mask:
        return self.is_predicted | self.is_known

    @cached_property
    def is_new(self) -> Mask | None:
        """Which of the (nodes, places) hold a value that no node has. None unless such values were asked for."""
        if not (self.options.new_values or self.options.vocabulary):
            return None
        return np.asarray(np.append(self.is_unheld, False)[self.ranked])

    @cached_property
    def _values(self) -> NDArray[np.object_]:
        return np.fromiter([*self.dataset.values, None], object)  # BLANK indexes the None.

    @cached_property
    def _added(self) -> Ints:
        return self.ranked if self.top_ups is None else np.where(self.is_known[:, None], self.top_ups[0], self.ranked)

    def require_all(self, what: str) -> None:
        if self.is_sample:
            raise InputError(
                f"A streamed sync keeps nothing for each node. For {what}, query Neo4j or leave out {flag('stream')}."
            )

    def require_whole(self, what: str) -> None:
        self.require_all(what)
        if self.is_part:
            raise InputError(f"A quick sync reads only a few nodes. For {what}, sync without {flag('refit_every')}.")
        if not self.task.sharded.shards.is_whole:
            raise InputError(f"The workers no longer hold this run's graph. For {what}, sync without a cluster.")

    def additions(self) -> Labels:
        """Return all that was predicted, also for known nodes that were topped up."""
        is_added = self._added != BLANK
        return Labels(pointers(is_added.sum(axis=1)), self._added[is_added], len(self.dataset.values))

    def additions_of(self, node: int) -> list[tuple[Any, Any]]:
        """Return those values of one node, each with its confidence or None."""
        table = self.top_ups[1] if self.top_ups and self.is_known[node] else self.confidence
        values = self._spelled(np.array([node]), self._added)[0]
        return [
            (values[place], None if table is None else round(float(table[node, place]), CONFIDENCE_DIGITS))
            for place, code in enumerate(self._added[node].tolist())
            if code != BLANK
        ]

    def real_predictions(self) -> RealPredictions | None:
        is_made = self.ranked != BLANK
        if decisions := self.dataset.decisions:
            is_made[:, : decisions.accepted.shape[1]] &= decisions.accepted == BLANK
        if self.confidence is None or not is_made.any():
            return None
        return RealPredictions(np.flatnonzero(is_made.any(axis=1)), float(self.confidence[is_made].mean()))

    def confirmed_share(self) -> float | None:
        if self.confirmed is None or not self.is_predicted.any():
            return None
        return float(self.confirmed[self.ranked != BLANK].mean())

    def first_codes(self) -> Ints:
        """Return one code a node: its commonest known value, or its best prediction."""
        return np.where(self.is_known, self.dataset.known.colours(), self.ranked[:, 0])

    def predictions(self, nodes: Ints) -> Cells:
        return self._by_place(nodes, self._spelled(nodes, self.ranked))

    def confidences(self, nodes: Ints) -> Cells:
        if self.confidence is None:
            return [None] * len(nodes)
        return self._by_place(nodes, self.confidence[nodes].astype(float).round(CONFIDENCE_DIGITS))

    def confirmations(self, nodes: Ints) -> Cells:
        return self._marked(nodes, self.confirmed)

    def new_values(self, nodes: Ints) -> Cells:
        return self._marked(nodes, self.is_new)

    def scores(self, nodes: Ints) -> tuple[Cells, Cells]:
        """Return the happiness, and whether each node is happy."""
        valued = self.has_value[nodes]
        return _where(valued, self.happiness[nodes]), _where(valued, self.happy[nodes])

    def known_values(self, nodes: Ints) -> Cells:
        """Return known values in their own spelling."""
        dataset = self.dataset
        separator = self.options.separator
        raw = _where(self.is_known[nodes], dataset.raw_values[nodes])
        if not dataset.is_list:
            return raw
        return [None if value is None else split_values(value, separator, self.options.missing) for value in raw]

    def columns(self, nodes: Ints) -> dict[str, Cells]:
        """Return the table that users get, by column."""
        values = zip(self.known_values(nodes), self.predictions(nodes), strict=True)
        happiness, happy = self.scores(nodes)
        return {
            "id": [self.dataset.ids[node] for node in nodes.tolist()],
            **{name: list(cells[nodes]) for name, cells in self.dataset.captions().items()},
            "value": [predicted if known is None else known for known, predicted in values],
            "known": self.is_known[nodes].tolist(),
            "confidence": self.confidences(nodes),
            "confirmed": self.confirmations(nodes),
            "happiness": happiness,
            "happy": happy,
            **({"new": self.new_values(nodes)} if self.is_new is not None else {}),
        }

    def preview(self, count: int) -> list[dict[str, Any]]:
        """Return the first few predictions, in the source's order."""
        nodes = np.flatnonzero(self.is_predicted)
        nodes = nodes[np.argsort(self.dataset.source_rows[nodes])[:count]]
        rows = zip(nodes.tolist(), self.predictions(nodes), self.confidences(nodes), strict=True)
        titles = self.dataset.captions().get("title")
        return [
            {
                "node": self.dataset.ids[node],
                "title": None if titles is None else shorten(titles[node], 60),
                "predicted": value,
                "confidence": chance,
            }
            for node, value, chance in rows
        ]

    def _spelled(self, nodes: Ints, codes: Ints) -> NDArray[np.object_]:
        """Return these nodes' rows of a table of codes as values, the accepted ones as the person wrote them."""
        values: NDArray[np.object_] = self._values[codes[nodes]]
        if decisions := self.dataset.decisions:
            for row in np.flatnonzero(decisions.accepted[nodes, 0] != BLANK).tolist():
                for place, spelling in enumerate(decisions.spellings[int(nodes[row])]):
                    values[row, place] = spelling
        return values

    def _marked(self, nodes: Ints, marks: Mask | None) -> Cells:
        if marks is None:
            return [None] * len(nodes)
        return self._lists(nodes, self._spelled(nodes, self.ranked), marks[nodes])

    def _by_place(self, nodes: Ints, table: Any) -> Cells:
        if not self.dataset.is_list:
            return _where(self.is_predicted[nodes], table[:, 0])
        return self._lists(nodes, table, self.ranked[nodes] != BLANK)

    def _lists(self, nodes: Ints, table: Any, chosen: Mask) -> Cells:
        """Return the chosen entries of each predicted node's row."""
        entries = table[chosen].tolist()
        rows = zip(pairwise(pointers(chosen.sum(axis=1)).tolist()), self.is_predicted[nodes].tolist(), strict=True)
        return [entries[start:end] if predicted else None for (start, end), predicted in rows]


def _where(present: Mask, entries: Any) -> Cells:
    column = entries.astype(object)
    column[~present] = None
    return list(column)
