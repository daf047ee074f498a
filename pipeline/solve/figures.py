"""The figures of a run, as `--json` prints them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, is_dataclass
from typing import Any

from .accuracy import Accuracy


@dataclass(frozen=True)
class Changes:
    """What a sync did to the user's nodes, or in a dry run what it would do."""

    job: str
    dry_run: bool
    written: int
    cleared: int
    unchanged: int
    skipped: int  # Deleted or edited between the read and the write.
    kind: str = "whole"  # Or with `refit_every`, "refit" or "quick".
    refit_reason: str | None = None
    sampled: int | None = None  # If it streamed: the known nodes that its model learnt from.


@dataclass(frozen=True)
class Copy:
    """One export that `complete` has copied."""

    original: str
    path: str
    listing: str  # The CSV of what was added.
    records: int  # That gained keywords,
    keywords: int  # and how many in all.


@dataclass(frozen=True, kw_only=True)
class Figures:
    """What a run found, apart from each node's results."""

    objective: str
    algorithm: str
    value: float
    upper_bound: float | None  # None where nodes have several values.
    gap: float | None  # (upper_bound − value) / upper_bound.
    optimal: bool
    guarantee: str | None
    nodes: int
    edges: int
    known: int
    predicted: int
    unreached: int
    withheld: int  # Left blank by `min_confidence`.
    confirmed: int | None  # Nodes with a predicted value in their text.
    confirmed_share: float | None  # Of the predicted values: those that their node's text names.
    new: int | None  # With `new_values`: nodes that got a value that no node has yet.
    accuracy: Accuracy | None
    counts: Mapping[str, int]  # What was skipped, merged or assumed in the input.
    warnings: tuple[str, ...]
    hints: tuple[str, ...]  # Options that would probably help.
    seconds: Mapping[str, float]  # `read`, `solve` and `write`.
    changes: Changes | None = None
    copies: tuple[Copy, ...] | None = None

    def summary(self) -> dict[str, Any]:
        """Return the figures, ready for JSON."""
        figures = {spec.name: getattr(self, spec.name) for spec in fields(self) if spec.repr}
        figures["copies"] = self.copies and list(map(asdict, self.copies))
        return {
            name: asdict(figure) if is_dataclass(figure) and not isinstance(figure, type) else figure
            for name, figure in figures.items()
        }
