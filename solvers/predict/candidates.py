"""All the evidence that one set of known values gives, as candidates and their features."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask
from ...core.graph.scores import Table, look_up, pool, reciprocal, table_of
from ...core.graph.sharded import Excerpt
from .blocks import Block, GraphTables
from .evidence.source import Feature, Scores, Source
from .scopes import Context, Fold

SHARE_FLOOR = 0.01  # Shares below this are all about equally weak.
FREEDOM_LOST = 0.45  # Where one source holds the others' evidence, their weights have little left to learn but noise.


class Candidates(NamedTuple):
    codes: Ints  # (nodes, candidates), padded with BLANK.
    features: Floats  # (features, nodes, candidates)
    declared: list[Feature]  # What each of the features is.


class Evidence(NamedTuple):
    """The sources that apply, as fitted on one fold."""

    sources: list[Source]
    is_wanted: Mask | None  # (values,), unless all may be candidates.
    candidate_count: int

    def block_of(self, tables: GraphTables, excerpt: Excerpt) -> Block:
        """Return those of the nodes that some source has reason to predict."""
        block = Block(tables, excerpt)
        is_covered = np.zeros(len(block.nodes), bool)
        for source in self.sources:
            if (covered := source.covers(block)) is not None:
                is_covered |= covered
            if is_covered.all():
                return block
        return Block(tables, excerpt.take(np.flatnonzero(is_covered)))

    def candidates(self, block: Block) -> Candidates:
        value_count = block.tables.value_count
        proposals = [source.propose(block) for source in self.sources]
        tables = [table for proposed in proposals for table in proposed.values()]
        if (is_wanted := self.is_wanted) is not None:
            tables = [table_of(table["code"], table["score"] * is_wanted[table["code"]]) for table in tables]
        codes = pool(tables, self.candidate_count)["code"].copy()
        taken_over = max(source.takes_over for source in self.sources)
        declared = []
        features: list[Floats] = []
        for source, proposed in zip(self.sources, proposals, strict=True):
            own = source.describe(block, codes)
            for scores, table in proposed.items():
                own |= _read_off(scores, table, codes, value_count)
            kept = 1 if source.keeps_prior else 1 - taken_over
            freedom = 1 - FREEDOM_LOST * taken_over
            declared += [feature._replace(prior=kept * feature.prior, freedom=freedom) for feature in own]
            features += own.values()
        return Candidates(codes, np.array(features, np.float32), declared)


EvidenceFitter = Callable[[Fold], Evidence]


def evidence_fitter(context: Context, sources: Iterable[type[Source]]) -> EvidenceFitter:
    fitters = [source.fitter(context) for source in sources if source.applies(context)]
    return lambda fold: Evidence(
        sources=[fit(fold) for fit in fitters],
        is_wanted=None if fold.is_wanted.all() else fold.is_wanted,
        candidate_count=min(context.effort.candidates, fold.known.value_count),
    )


def _read_off(scores: Scores, table: Table, codes: Ints, value_count: int) -> dict[Feature, Floats]:
    """Return the features that a table declares."""
    features: dict[Feature, Floats] = {}
    if scores.share is None and scores.log_share is None and scores.amount is None:
        return features
    amounts, totals = look_up(table, codes, value_count)
    shares = amounts * reciprocal(totals)
    if scores.share is not None:
        features[Feature(scores.source, "share", scores.share)] = shares
    if scores.log_share is not None:
        features[Feature(scores.source, "log share", scores.log_share)] = np.log1p(shares / SHARE_FLOOR) / 2
    if scores.amount is not None:
        features[Feature(scores.source, "amount", scores.amount)] = np.log1p(amounts / scores.unit)
    return features
