"""Where random walks from the known values lead: label spreading, after Zhou and others (2004)."""

import numpy as np

from ....core.compiled import Floats
from ....core.graph.scores import Table, table_of
from ..scopes import Block, Fold
from .source import Scores, Source

SHORT = Scores("short diffusion", log_share=0.0, amount=0.0, unit=0.1)
LONG = Scores("long diffusion", log_share=0.5, amount=0.0, unit=0.1)
CENTRED = Scores("centred diffusion", log_share=2.0)
SHORT_STEPS = 3
CHUNK = 100_000


class Diffused:
    """The diffusions of one fold over the whole graph. Other sources build on them."""

    def __init__(self, fold: Fold) -> None:
        walks = fold.context.walks
        self.short = walks.diffuse(fold.seeds, SHORT_STEPS, fold.width)
        self.long = walks.diffuse(fold.seeds, fold.context.effort.steps - SHORT_STEPS, fold.width, self.short)
        self.mass = mass_of(self.long, fold.known.value_count)

    def centred(self, table: Table) -> Table:
        """Hold back big values, which flood a dense graph: class mass normalisation (Zhu and others, 2003)."""
        return table_of(table["code"], table["score"] / np.sqrt(self.mass)[table["code"]])


def mass_of(table: Table, value_count: int) -> Floats:
    """Return how much of the diffusion each of the (values,) holds, relative to the largest."""
    mass = np.zeros(value_count + 1)
    for start in range(0, len(table), CHUNK):
        entries = table[start : start + CHUNK].ravel()
        mass += np.bincount(entries["code"] + 1, entries["score"], len(mass))
    return np.maximum(mass[1:] / max(mass.max(), 1e-12), 1e-4).astype(np.float32)


class Diffusion(Source):
    def __init__(self, fold: Fold) -> None:
        super().__init__(fold)
        self.diffused = fold.once(Diffused)

    def propose(self, block: Block) -> dict[Scores, Table]:
        long = self.diffused.long.take(block.nodes, axis=0)
        return {SHORT: self.diffused.short.take(block.nodes, axis=0), LONG: long, CENTRED: self.diffused.centred(long)}
