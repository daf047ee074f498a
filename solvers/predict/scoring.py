"""All that is learnt about which values a node should get."""

from typing import NamedTuple

from ...core.compiled import Floats, Mask
from ...core.graph.labels import BLANK
from .blend import Blend
from .blocks import Block
from .candidates import Candidates, Evidence
from .lists.balance import Balance
from .lists.offers import Offers
from .phrases.extraction import Lexicon
from .phrases.ids import codes_among
from .phrases.knowledge import PhraseKnowledge
from .phrases.reranking import Places, Reranker, shortlist_of
from .phrases.spelling import NO_SPELLINGS, Spellings


class SecondStage(NamedTuple):
    """For keyword lists with text."""

    phrases: PhraseKnowledge
    reranker: Reranker
    places: Places
    needs_mention: Mask | None  # (values,): offered only to a node whose text names it.
    spellings: Spellings = NO_SPELLINGS

    def offers(self, block: Block, lexicon: Lexicon, candidates: Candidates, chances: Floats) -> Offers:
        shortlist = shortlist_of(self.places, lexicon, block.words, block.spans, candidates, chances)
        offers = Offers(shortlist.ids, self.reranker.chances(shortlist), shortlist.words)
        if self.needs_mention is not None:
            offers = offers.only((offers.words != BLANK).any(axis=2) | ~self.needs_mention[codes_among(offers.ids)])
        return offers._replace(ids=self.phrases.unheld.recoded(offers.ids))


class Scoring(NamedTuple):
    evidence: Evidence
    blend: Blend
    second_stage: SecondStage | None
    is_allowed: Mask | None  # (values,), if the user has ruled some out.
    rejection_odds: Floats | None
    balance: Balance | None
    places: int  # How many values a node gets.
    trust: float  # Scales confidences that nothing could calibrate.

    @property
    def has_new_values(self) -> bool:
        return bool(self.second_stage and self.second_stage.places.new)
