"""The candidates of some nodes with their final chances: what their lists are chosen from."""

from typing import NamedTuple

import numpy as np

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.labels import BLANK
from ...task import Task
from ..phrases.extraction import NEW
from ..phrases.statistics import LONGEST

NO_WORDS = np.zeros((0, 0, LONGEST), np.int32)


class Offers(NamedTuple):
    ids: Ints  # (nodes, candidates): codes, or the ids of new phrases. Padded with BLANK.
    chances: Floats  # (nodes, candidates)
    words: Ints  # (nodes, candidates, LONGEST): how the text writes each, or BLANK. Empty without text.

    def only(self, is_kept: Mask) -> "Offers":
        return Offers(np.where(is_kept, self.ids, BLANK).astype(self.ids.dtype), self.chances * is_kept, self.words)


def allowed(task: Task, offers: Offers) -> Offers:
    """Drop the values that the user has ruled out."""
    if task.rules is None:
        return offers
    is_phrase = offers.ids >= NEW
    return offers.only(is_phrase | task.is_allowed[np.where(is_phrase, BLANK, offers.ids)])
