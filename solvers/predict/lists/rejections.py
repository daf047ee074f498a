"""What a person's rejections do to the offers: a value leaves its own node, and gets less likely on all others."""

import numpy as np

from ....core.compiled import Ints
from ....core.graph.labels import BLANK, Labels
from ...task import Task
from ..phrases.extraction import NEW
from .offers import Offers

WORTH_OF_A_REJECTION = 0.25  # Against one node that has the value.


class Rejections:
    def __init__(self, task: Task, rejected: Labels) -> None:
        self.rejected = rejected
        self.is_list = task.is_list
        holders = task.known.frequencies() + 1
        odds = holders / (holders + WORTH_OF_A_REJECTION * rejected.frequencies())
        self.odds = np.append(odds, 1).astype(np.float32)  # BLANK indexes the last.

    def applied_to(self, nodes: Ints, offers: Offers) -> Offers:
        codes = np.where(offers.ids < NEW, offers.ids, BLANK)
        odds = self.odds[codes] * ~self.rejected.holds(nodes, codes)
        lost = offers.chances * (1 - odds)
        # A single value's rivals share what it loses.
        rest = 1 - (lost if self.is_list else lost.sum(axis=1, keepdims=True))
        chances = np.minimum(offers.chances * odds / np.maximum(rest, 1e-6), 1)
        return offers._replace(chances=chances).only(odds > 0)
