"""What a job's runs have seen since its refit, beyond what its nodes show."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...connector.read.news import News, Unsettled
from ...connector.read.pull import Pulled
from ...core.compiled import Ints
from ...core.graph.raw import fingerprints_of
from ...core.text.hashing import find_sorted
from ..solve.figures import Figures
from ..solve.node_results import NodeResults

TOO_MUCH = 0.25  # Of the nodes, or of the known values, that the model was fitted with.


class Ledger(NamedTuple):
    refit: str  # The id of the run that fitted the model.
    database: str
    release: str
    term_files: str  # A digest.
    nodes: int  # At the refit, as are the next two.
    known: int
    predicted: int
    taken: Ints  # Neo4j's ids of the nodes that quick syncs have taken since,
    skipped: Ints  # and of those that the last run could not write.
    settled: Ints  # A digest of each node that was left unfilled or has decisions, as it was then.
    decided: Ints  # The ids of those with decisions, whose withdrawal would leave no trace.

    def fitted_on(self, figures: Figures) -> "Ledger":
        return self._replace(nodes=figures.nodes, known=figures.known, predicted=figures.predicted)

    def nodes_to_take(self, news: News) -> Ints:
        unsettled = news.unsettled
        is_new = unsettled.is_newly_known | ~np.isin(_digests(*unsettled[:3]), self.settled)
        withdrawn = np.setdiff1d(self.decided, unsettled.ids)
        wanted = np.unique(np.concatenate([news.changed, unsettled.ids[is_new], withdrawn, self.skipped]))
        return wanted[find_sorted(news.ids, wanted) >= 0]

    def too_much_in(self, news: News, ids: Ints) -> str | None:
        changed = len(np.union1d(self.taken, ids)) + max(self.nodes - len(news.ids), 0)
        if changed > TOO_MUCH * self.nodes:
            return f"too much is new: {changed:,} nodes have come, gone or changed, and it was fitted on {self.nodes:,}"
        if news.lost_values > TOO_MUCH * self.known:
            return f"too much is new: {news.lost_values:,} of {self.known:,} known values have gone"
        return None

    def after(self, pulled: Pulled, by_node: NodeResults, unsettled: Unsettled | None = None) -> "Ledger":
        """Return the ledger once these nodes are written. Of the `unsettled` ones, the others stand as they are."""
        is_decided = np.fromiter(map(bool, pulled.decided), bool, len(pulled.ids))
        rows = np.union1d(by_node.dataset.source_rows[~by_node.has_value], np.flatnonzero(is_decided)).tolist()
        settled = _digests(pulled.ids[rows], [pulled.keys[row] for row in rows], [pulled.decided[row] for row in rows])
        if unsettled is None:
            return self._replace(settled=settled, decided=pulled.ids[is_decided])
        digests = _digests(*unsettled[:3])
        is_left = ~np.isin(unsettled.ids, pulled.ids) & np.isin(digests, self.settled)
        has_decisions = np.fromiter(map(bool, unsettled.decided), bool, len(is_left))
        return self._replace(
            taken=np.union1d(self.taken, pulled.ids),
            settled=np.append(settled, digests[is_left]),
            decided=np.append(pulled.ids[is_decided], unsettled.ids[is_left & has_decisions]),
        )

    def after_stream(self, unsettled: Unsettled, seen_below: int) -> "Ledger":
        """A stream cannot tell which decisions it has seen, so the next run takes all nodes that have some."""
        is_undecided = ~np.fromiter(map(bool, unsettled.decided), bool, len(unsettled.ids))
        return self._replace(settled=_digests(*unsettled[:3])[is_undecided & (unsettled.ids < seen_below)])


def _digests(ids: Ints, keys: Sequence[Any], decided: Sequence[Any]) -> Ints:
    """The key counts too, because Neo4j gives a deleted node's id to the next new one."""
    return (ids << 32) ^ fingerprints_of(zip(keys, decided, strict=True))
