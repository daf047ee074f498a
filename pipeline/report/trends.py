"""The commonest keywords by year."""

from typing import NamedTuple

import numpy as np

from ...core.text.shortening import shorten
from .cooccurrence import Occurrences

MOST_KEYWORDS = 16
MOST_PERIODS = 9  # As many as fit a laptop's screen.
EARLIEST_SHARE = 0.02  # So few papers at the start are one period, however many years they span.


class Cell(NamedTuple):
    known: int
    predicted: int
    shade: float  # From 0 to 1, by the share of the period's papers that have the keyword.


class Trends(NamedTuple):
    periods: list[str]
    papers: list[int]
    rows: list[tuple[str, list[Cell]]]  # The keyword with the earliest papers first.


def trends_of(found: Occurrences) -> Trends | None:
    dated = np.flatnonzero(np.isfinite(found.years))
    years = found.years[dated].astype(int)
    if len(np.unique(years)) < 2 or not found.labels:
        return None
    first, last = int(np.quantile(years, EARLIEST_SHARE)), int(years.max())
    length = -(-(last - first + 1) // MOST_PERIODS)
    count = -(-(last - first + 1) // length)
    period_of = np.maximum(count - 1 - (last - years) // length, 0)
    ends = [last - length * (count - 1 - period) for period in range(count)]
    starts = [int(years.min()), *(end + 1 for end in ends[:-1])]
    papers = np.bincount(period_of, minlength=count)
    known, predicted = (
        np.array([holders[dated[period_of == period]][:, :MOST_KEYWORDS].sum(axis=0) for period in range(count)]).T
        for holders in (found.known_in, found.predicted_in)
    )
    shares = (known + predicted) / np.maximum(papers, 10)  # One of two papers is no trend.
    shades = np.sqrt(shares / max(shares.max(), 1e-9)).round(2)
    rows = [
        (shorten(found.labels[row], 44), list(map(Cell, known[row].tolist(), predicted[row].tolist(), shades[row])))
        for row in np.argsort(found.mean_years()[:MOST_KEYWORDS], kind="stable").tolist()
    ]
    periods = [str(end) if start >= end else f"{start}–{end % 100:02}" for start, end in zip(starts, ends, strict=True)]
    return Trends(periods, papers.tolist(), rows)
