"""Balanced lists: no value on far more nodes than its chances justify, none beside its own parts, and no filler."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.compiled import Floats, Ints, Mask, kernel
from ....core.graph.labels import BLANK, Labels
from ....core.sampling import uniform_draws
from ....core.text.hashing import Hashes, find_sorted
from ...task import Task
from ..phrases.ids import NEW
from .offers import Offers
from .overlap import is_narrower, overlap
from .stems import GraphStems, Stems

OVERUSE = 1.4  # A value goes to at most this many times the nodes that its chances add up to,
SPARE_NODES = 3  # and to these more.
FILLER = 0.1  # A chance below this earns no place, but for one value that the text names, in a list with no other.
DOUBTFUL_FILLER = 0.15  # The same for a value that the text does not name, or a single new word. These err worst.
SPECIFIC_ENOUGH = 0.7  # A narrower value with this share of a broader one's chance takes its place.


class Thresholds(NamedTuple):
    """The chance that each overused value must exceed. With these, a single node can be judged alone."""

    ids: Ints  # Sorted.
    chances: Floats

    def at(self, ids: Ints) -> Floats:
        return np.append(self.chances, 0)[find_sorted(self.ids, ids)]


def fit_thresholds(ids: Ints, chances: Floats) -> Thresholds:
    """Each value goes to its likeliest nodes, and to hardly more than its (nodes, candidates) chances add up to."""
    offered = ids != BLANK
    ids, chances = ids[offered], chances[offered]
    order = np.lexsort((-chances, ids))
    distinct, starts, counts = np.unique(ids[order], return_index=True, return_counts=True)
    sums = np.bincount(np.repeat(np.arange(len(distinct)), counts), chances[order])
    quotas = (OVERUSE * sums + SPARE_NODES).astype(np.int64)
    is_overused = counts > quotas
    return Thresholds(distinct[is_overused], chances[order][(starts + quotas)[is_overused]])


class Balance(NamedTuple):
    thresholds: Thresholds
    stems: Stems
    broader: Labels  # A row a value, or none at all.
    min_values: int

    def choose(
        self, offers: Offers, stems: GraphStems, fingerprints: Ints, width: int, favour: Floats | float = 1.0
    ) -> Offers:
        """Keep up to `width` candidates of each node. `favour` scales their chances for the choice alone."""
        chances = favour * _without_ties(offers.chances, fingerprints)
        chances[chances <= self.thresholds.at(offers.ids)] = 0
        if offers.words.size:
            lengths = (offers.words != BLANK).sum(axis=2)
            is_doubtful = (lengths == 0) | ((lengths == 1) & (offers.ids >= NEW))
            chances[is_doubtful & (chances <= DOUBTFUL_FILLER)] = 0
        own_stems = stems.of(offers.ids, offers.words)
        order = np.argsort(-chances, axis=1, kind="stable")
        ids = offers.ids.astype(np.int64)
        return offers.only(_choose(ids, chances, order, own_stems, self.broader, self.min_values, int(width)))


def balance_of(task: Task, stems: Stems, sample: Sequence[tuple[Ints, Offers]]) -> Balance:
    """`sample` has nodes with their offers, block by block."""
    ids = [offers.ids.ravel() for _, offers in sample]
    chances = [_without_ties(offers.chances, task.fingerprints[nodes]).ravel() for nodes, offers in sample]
    thresholds = fit_thresholds(np.concatenate([np.zeros(0, np.int64), *ids]), np.concatenate([[], *chances]))
    broader = task.rules.broader if task.rules else Labels(np.zeros(1, np.int64), np.zeros(0, np.int32), 0)
    return Balance(thresholds, stems, broader, task.min_values)


def _without_ties(chances: Floats, fingerprints: Ints) -> Floats:
    """Nodes with the same evidence would pass a threshold all together or not at all."""
    return np.asarray(chances * (1 + 1e-4 * uniform_draws(fingerprints + 2**34, 0)[:, None]))


@kernel
def _choose(ids: Ints, chances: Floats, order: Ints, stems: Hashes, broader: Labels, least: int, width: int) -> Mask:
    is_chosen = np.zeros(ids.shape, np.bool_)
    chosen = np.empty(width, np.int64)
    for node in range(len(ids)):
        count = 0
        for place in order[node]:
            if count == width or chances[node, place] <= (FILLER if count >= least else 0):
                break
            fits = True
            for other in order[node]:
                if chances[node, other] <= max(SPECIFIC_ENOUGH * chances[node, place], FILLER):
                    break
                fits &= not is_narrower(ids[node], stems[node], broader, other, place)
            for other in chosen[:count]:
                fits &= not overlap(ids[node], stems[node], broader, other, place)
            if fits:
                is_chosen[node, place] = True
                chosen[count] = place
                count += 1
    return is_chosen
