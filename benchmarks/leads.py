"""A table of our accuracy beside the best peer's, with a row a graph and a column for each share that is known."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from labelled import RATES
from measure import row, table


class Split(NamedTuple):
    ours: float
    calibration_error: float
    peers: Mapping[str, float]


class Leads:
    def __init__(self, title: str) -> None:
        table(f"{title}: ours (the best peer's); our calibration error", "graph", *map("{:.0%} known".format, RATES))
        self.cells: list[Split] = []

    def add(self, graph: str, splits_by_rate: Sequence[Sequence[Split]]) -> None:
        cells = [_mean_percent(splits) for splits in splits_by_rate]
        self.cells += cells
        row(graph, *map(_describe, cells))

    def summarise(self) -> None:
        if not self.cells:
            return
        ours, error, peers = _mean_percent(self.cells, scale=1)
        print(f"\nMean: ours {ours:.1f}", *(f"{name} {share:.1f}" for name, share in peers.items()), sep=", ")
        print(f"Mean calibration error: {error:.1f}")
        if peers:
            leads = [cell.ours - max(cell.peers.values()) for cell in self.cells]
            print(f"Lead over the best peer of each cell: mean {np.mean(leads):+.1f}, worst {min(leads):+.1f}")


def _mean_percent(splits: Sequence[Split], scale: float = 100) -> Split:
    ours, error = scale * np.mean([split[:2] for split in splits], axis=0)
    peers = {name: scale * float(np.mean([split.peers[name] for split in splits])) for name in splits[0].peers}
    return Split(ours, error, peers)


def _describe(cell: Split) -> str:
    best = max(cell.peers, key=cell.peers.__getitem__, default=None)
    peer = "" if best is None else f" ({cell.peers[best]:.1f}, {best})"
    return f"{cell.ours:.1f}{peer}; {cell.calibration_error:.1f}"
