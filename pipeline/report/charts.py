"""The report's charts, as inline SVG."""

import io
import warnings
from collections.abc import Callable
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, MultipleLocator, PercentFormatter

from ...core.graph.labels import BLANK
from ...core.text.shortening import shorten
from ..solve.accuracy import RealPredictions, accuracy_of
from ..solve.node_results import NodeResults

KNOWN = "#52606d"
PREDICTED = "#2680c2"
SHOWN_VALUES = 12
_STYLE = {
    "svg.fonttype": "none",  # Text stays text, in the browser's fonts and in any script.
    "svg.hashsalt": "happygraph",
    "text.parse_math": False,
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}


def svg(draw: Callable[[Axes], None], size: tuple[float, float] = (4.6, 3.3)) -> str:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(action="ignore"):  # type: ignore[arg-type]
        figure = Figure(figsize=size, layout="constrained")
        draw(figure.subplots())
        figure.savefig(
            text := io.StringIO(), format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
        )
    return text.getvalue()[text.getvalue().index("<svg") :]


class Threshold(NamedTuple):
    """What one `--min-confidence` does to the predictions, as shares."""

    least: float
    right: float  # Expected, of the values that it keeps.
    nodes: float  # That keep a value.
    values: float


def thresholds(by_node: NodeResults) -> list[Threshold]:
    """Return thresholds from the run's own up to the last that leaves enough held-out nodes to judge by."""
    if by_node.trial is None or by_node.confidence is None or not by_node.is_predicted.any():
        return []
    nodes = np.flatnonzero(by_node.is_predicted)
    made = by_node.ranked[nodes] != BLANK
    confidence = by_node.confidence[nodes]
    own = by_node.options.min_confidence or 0.0
    rows = []
    for least in [own, *(step / 20 for step in range(20) if step / 20 > own)]:
        kept = made & (confidence >= least)
        if not kept.any():
            break
        real = RealPredictions(nodes[kept.any(axis=1)], float(confidence[kept].mean()))
        accuracy = accuracy_of(by_node.trial, by_node.task, least, real)
        if accuracy and accuracy.tested >= 10:
            rows.append(Threshold(least, accuracy.expected, len(real.nodes) / len(nodes), float(kept[made].mean())))
    return rows


def accuracy_chart(rows: list[Threshold], is_list: bool, node: str, value: str) -> str:
    def draw(axes: Axes) -> None:
        least, right, nodes, values = zip(*rows, strict=True)
        axes.plot(least, right, "o-", color=PREDICTED, markersize=3.5, clip_on=False, label="Right")
        axes.plot(least, nodes, "s-", color=KNOWN, markersize=3, clip_on=False, label=f"{node.title()}s kept")
        if is_list:
            axes.plot(least, values, "--", color=KNOWN, clip_on=False, label=f"{value.title()}s kept")
        axes.set(xlim=(0, least[-1] + 0.05), ylim=(0, 1), xlabel="--min-confidence")
        axes.xaxis.set_major_locator(MultipleLocator(0.1))
        axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
        axes.grid(alpha=0.25)
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1.02), ncols=3, columnspacing=1)

    return svg(draw)


def happiness_chart(by_node: NodeResults, node: str) -> str:
    def draw(axes: Axes) -> None:
        bins = np.linspace(0, 1, 11)
        bottom = np.zeros(10)
        for name, nodes, colour in (("Known", by_node.is_known, KNOWN), ("Predicted", by_node.is_predicted, PREDICTED)):
            counts = np.histogram(by_node.happiness[nodes], bins)[0]
            axes.bar(bins[:-1] + 0.05, counts, 0.092, bottom, label=name, color=colour)
            bottom += counts
        axes.set(xlabel="Share of neighbours that agree", ylabel=f"{node.title()}s")
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)

    return svg(draw)


def counts_chart(by_node: NodeResults, node: str) -> str:
    known = by_node.dataset.known.frequencies()
    predicted = np.bincount(by_node.ranked[by_node.ranked != BLANK], minlength=len(known))
    codes = np.argsort(-(known + predicted), kind="stable")[:SHOWN_VALUES]

    def draw(axes: Axes) -> None:
        places = np.arange(len(codes))
        axes.barh(places - 0.2, known[codes], 0.4, color=KNOWN, label="Known")
        axes.barh(places + 0.2, predicted[codes], 0.4, color=PREDICTED, label="Predicted")
        axes.set_yticks(places, [shorten(by_node.dataset.values[code], 24) for code in codes])
        axes.invert_yaxis()
        axes.set_xlabel(f"{node.title()}s")
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)

    return svg(draw, (4.6, 4.6))
