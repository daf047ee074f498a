"""How often the commonest keywords occur, alone and together: what a co-word map is drawn from."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ...core.columns import YEAR
from ...core.compiled import Floats, Ints
from ..solve.node_results import NodeResults


class Occurrences:
    """Each array has an entry or a column for each of up to `most` keywords, the commonest first."""

    def __init__(self, by_node: NodeResults, most: int) -> None:
        known = by_node.dataset.known.matrix()
        predicted = by_node.additions().matrix()
        totals: Ints = known.sum(axis=0) + predicted.sum(axis=0)
        codes = np.argsort(-totals, kind="stable")[:most]
        codes = codes[totals[codes] >= (2 if (totals >= 2).sum() > 1 else 1)]  # A lone keyword says nothing of a field.
        self.labels = [str(by_node.dataset.values[code]) for code in codes.tolist()]
        self.known_in: sparse.csr_array[Any] = known[:, codes].astype(np.int32)  # (papers, keywords), as is the next.
        self.predicted_in: sparse.csr_array[Any] = predicted[:, codes].astype(np.int32)
        self.known: Ints = self.known_in.sum(axis=0)
        self.predicted: Ints = self.predicted_in.sum(axis=0)
        self.years = years_of(by_node)

    @cached_property
    def together(self) -> Ints:
        """The (keywords, keywords) papers that have both."""
        holders = self.known_in + self.predicted_in
        counts: Ints = (holders.T @ holders).toarray()
        np.fill_diagonal(counts, 0)
        return counts

    def mean_years(self) -> Floats:
        """NaN for a keyword whose papers have no year."""
        holders = (self.known_in + self.predicted_in).T
        dated = holders @ np.isfinite(self.years).astype(float)
        return np.asarray(holders @ np.nan_to_num(self.years) / np.where(dated > 0, dated, np.nan))


def years_of(by_node: NodeResults) -> Floats:
    """Return each node's year, or NaN. In Neo4j it may be a number, a text or a date."""
    cells = by_node.dataset.columns[YEAR].tolist() if YEAR in by_node.dataset.columns else [None] * len(by_node.ranked)
    starts = (str(cell)[:4] for cell in cells)
    return np.array([int(start) if len(start) == 4 and start.isdecimal() else np.nan for start in starts], float)
