"""The candidates of some nodes with their final chances: what their lists are chosen from."""

from typing import NamedTuple

import numpy as np

from ....core.compiled import Floats, Ints, Mask
from ....core.graph.labels import BLANK, Labels
from ..phrases.boundaries import LONGEST
from ..phrases.ids import NEW, codes_among

NO_WORDS = np.zeros((0, 0, LONGEST), np.int32)
HELD = np.float32(2)


class Offers(NamedTuple):
    ids: Ints  # (nodes, candidates): codes, or the ids of new phrases. Padded with BLANK.
    chances: Floats  # (nodes, candidates)
    words: Ints  # (nodes, candidates, LONGEST): how the text writes each, or BLANK. Empty without text.

    def only(self, is_kept: Mask) -> "Offers":
        return Offers(np.where(is_kept, self.ids, BLANK).astype(self.ids.dtype), self.chances * is_kept, self.words)

    def beside(self, own: Labels) -> "Offers":
        """Add the values that the nodes have, a row each, with a chance that no other can rival."""
        places = np.arange(own.sizes().max(initial=0))
        is_held = places < own.sizes()[:, None]
        codes = np.full(is_held.shape, BLANK, own.codes.dtype)
        codes[is_held] = own.codes
        words = self.words
        if words.size:
            words = np.pad(words, ((0, 0), (0, len(places)), (0, 0)), constant_values=BLANK)
        return Offers(np.hstack([self.ids, codes]), np.hstack([self.chances, HELD * is_held]), words)


def allowed(offers: Offers, is_allowed: Mask | None) -> Offers:
    """Drop the (values,) that the user has ruled out."""
    if is_allowed is None:
        return offers
    return offers.only((offers.ids >= NEW) | is_allowed[codes_among(offers.ids)])
