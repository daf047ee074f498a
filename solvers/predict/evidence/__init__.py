"""The evidence sources. To add one, write a module with a `Source` in it, and list it here."""

from .adjacent_values import AdjacentValues
from .diffusion import Diffusion
from .direction import Direction
from .frequency import Frequency
from .fronts import Fronts
from .happy_links import HappyLinks
from .mentions import Mentions
from .nearby_features import NearbyFeatures
from .nearest_known import NearestKnown
from .neighbours import Neighbours
from .own_features import OwnFeatures
from .own_phrases import OwnPhrases
from .self_training import SelfTraining
from .shared_tags import SharedTags
from .similar_neighbourhoods import SimilarNeighbourhoods
from .similar_texts import SimilarTexts
from .source import Source
from .text_regression import TextRegression
from .two_links import TwoLinks
from .typical_words import TypicalWords
from .value_words import ValueWords

SOURCES: list[type[Source]] = [
    Neighbours,
    Direction,
    TwoLinks,
    Diffusion,
    HappyLinks,
    Fronts,
    AdjacentValues,
    NearestKnown,
    SimilarNeighbourhoods,
    SimilarTexts,
    TypicalWords,
    TextRegression,
    Mentions,
    ValueWords,
    OwnPhrases,
    OwnFeatures,
    NearbyFeatures,
    SelfTraining,
    SharedTags,
    Frequency,
]
