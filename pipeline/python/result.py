"""The result of a run, as the Python API returns it."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.compiled import Ints
from ...core.errors import InputError
from ..solve.figures import Figures
from ..solve.node_results import NodeResults
from ..solve.run import Run
from ..solve.runners_up import runners_up

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, kw_only=True)
class Result(Figures):
    """The figures of a run, and what it found for each node, by the node's id or key."""

    _by_node: NodeResults = field(repr=False, compare=False)

    @cached_property
    def predictions(self) -> dict[Any, Any]:
        """The value of each filled node; for lists, a list, best first."""
        return self._by_id(self._by_node.predictions)

    @cached_property
    def confidence(self) -> dict[Any, Any]:
        """The chance that each prediction is right. Empty if the algorithm has none."""
        return self._by_id(self._by_node.confidences)

    @cached_property
    def confirmations(self) -> dict[Any, list[Any]]:
        """The predicted values that each filled node's text names."""
        return self._by_id(self._by_node.confirmations)

    @cached_property
    def new_values(self) -> dict[Any, list[Any]]:
        """The predicted values of each filled node that no known node has. Empty without `new_values=True`."""
        return self._by_id(self._by_node.new_values)

    @cached_property
    def happiness(self) -> dict[Any, float]:
        """The share of neighbours that agree, for each node with a known or predicted value."""
        return self._by_id(lambda nodes: self._by_node.scores(nodes)[0])

    @cached_property
    def happy(self) -> dict[Any, bool]:
        """Whether each of those nodes is happy under the objective."""
        return self._by_id(lambda nodes: self._by_node.scores(nodes)[1])

    def runners_up(self, count: int = 2) -> dict[Any, list[tuple[Any, float]]]:
        """Return the next values of each blank node, with their chances. It takes as long as the solve did.

        Args:
            count: How many values a node.
        """
        return runners_up(self._by_node, count)

    def to_pandas(self) -> "pandas.DataFrame":
        """Return a row a node, in the order of the input, with the columns of `solve --output`."""
        try:
            import pandas
        except ImportError:
            raise InputError("to_pandas needs pandas. Install it, or use `predictions` and `confidence`.") from None
        self._by_node.require_all("a table")
        columns = self._by_node.columns(np.argsort(self._by_node.dataset.source_rows))
        # As objects, lest whole numbers beside a blank turn into floats.
        frame = pandas.DataFrame(columns | {"value": pandas.Series(columns["value"], dtype=object)})
        return frame.astype({"happy": "boolean", "happiness": float})

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file that opens offline.

        Args:
            path: Where to write it.
        """
        from ..report.page import write_report

        self._by_node.require_whole("a report")
        write_report(Path(path).expanduser(), Run(self, self._by_node))

    def _repr_html_(self) -> str:
        from ..python.notebook import as_html

        return as_html(self, self._by_node)

    def summary(self) -> dict[str, Any]:
        """Return the figures, ready for JSON."""
        return super().summary()

    def _by_id(self, column: Callable[[Ints], list[Any]]) -> dict[Any, Any]:
        self._by_node.require_all("each node's results")
        entries = zip(self._by_node.dataset.ids, column(np.arange(len(self._by_node.ranked))), strict=True)
        return {node: entry for node, entry in entries if entry is not None}


def result_of(run: Run) -> Result:
    return Result(**vars(run.figures), _by_node=run.by_node)
