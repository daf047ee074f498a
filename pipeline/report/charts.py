"""The report's charts, as inline SVG."""

import io
import warnings
from collections.abc import Callable

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ...core.graph.labels import BLANK
from ...solvers.task import Trial
from ..solve.node_results import NodeResults
from .listings import shorten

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


def thresholds(trial: Trial) -> list[tuple[float, float, float]]:
    """Return for each `--min-confidence` the share of nodes that keep a prediction, and the share right."""
    assert trial.confidence is not None
    rows = []
    for least in np.arange(20) / 20:
        kept = (trial.ranked != BLANK) & (trial.confidence >= least)
        if kept.any(axis=1).sum() >= 10:
            rows.append((float(least), float(kept.any(axis=1).mean()), float(trial.right[kept].mean())))
    return rows


def accuracy_chart(rows: list[tuple[float, float, float]]) -> str:
    def draw(axes: Axes) -> None:
        _, coverage, accuracy = zip(*rows, strict=True)
        axes.plot(coverage, accuracy, "o-", color=PREDICTED, markersize=3.5, clip_on=False)
        labelled = 2.0
        for least, covered, right in rows:
            if labelled - covered > 0.11:
                axes.annotate(f"{least:g}", (covered, right), xytext=(0, -14), textcoords="offset points", ha="center")
                labelled = covered
        axes.set(
            xlim=(-0.04, 1.04),
            ylim=(max(min(accuracy) - 0.15, 0), 1),
            xlabel="Coverage: nodes that keep a prediction",
            ylabel="Accuracy",
        )
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
        axes.grid(alpha=0.25)

    return svg(draw)


def happiness_chart(by_node: NodeResults) -> str:
    def draw(axes: Axes) -> None:
        bins = np.linspace(0, 1, 11)
        bottom = np.zeros(10)
        for name, nodes, colour in (("Known", by_node.is_known, KNOWN), ("Predicted", by_node.is_predicted, PREDICTED)):
            counts = np.histogram(by_node.happiness[nodes], bins)[0]
            axes.bar(bins[:-1] + 0.05, counts, 0.092, bottom, label=name, color=colour)
            bottom += counts
        axes.set(xlabel="Share of neighbours that agree", ylabel="Nodes")
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)

    return svg(draw)


def counts_chart(by_node: NodeResults) -> str:
    known = by_node.dataset.known.frequencies()
    predicted = np.bincount(by_node.ranked[by_node.ranked != BLANK], minlength=len(known))
    codes = np.argsort(-(known + predicted), kind="stable")[:SHOWN_VALUES]

    def draw(axes: Axes) -> None:
        places = np.arange(len(codes))
        axes.barh(places - 0.2, known[codes], 0.4, color=KNOWN, label="Known")
        axes.barh(places + 0.2, predicted[codes], 0.4, color=PREDICTED, label="Predicted")
        axes.set_yticks(places, [shorten(by_node.dataset.values[code], 24) for code in codes])
        axes.invert_yaxis()
        axes.set_xlabel("Nodes")
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)

    return svg(draw, (4.6, 4.6))
