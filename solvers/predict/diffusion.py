"""The diffusions of some known values over the whole graph. Several sources build on them."""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats
from ...core.graph.scores import Table, table_of
from .effort import Effort
from .walks import Walks

SHORT_STEPS = 3
CHUNK = 100_000


class Diffused(NamedTuple):
    short: Table
    long: Table
    mass: Floats  # (values,)

    def centred(self, table: Table) -> Table:
        return centred(table, self.mass)


def centred(table: Table, mass: Floats) -> Table:
    """Hold back big values, which flood a dense graph: class mass normalisation (Zhu and others, 2003)."""
    return table_of(table["code"], table["score"] / np.sqrt(mass)[table["code"]])


def diffuse(walks: Walks, seeds: Table, effort: Effort, value_count: int) -> Diffused:
    short = walks.diffuse(seeds, SHORT_STEPS, effort.width)
    long = walks.diffuse(seeds, effort.steps - SHORT_STEPS, effort.width, short)
    return Diffused(short, long, mass_of(long, value_count))


def mass_of(table: Table, value_count: int) -> Floats:
    """Return how much of the diffusion each of the (values,) holds, relative to the largest."""
    mass = np.zeros(value_count + 1)
    for start in range(0, len(table), CHUNK):
        entries = table[start : start + CHUNK].ravel()
        mass += np.bincount(entries["code"] + 1, entries["score"], len(mass))
    return np.maximum(mass[1:] / max(mass.max(), 1e-12), 1e-4).astype(np.float32)
