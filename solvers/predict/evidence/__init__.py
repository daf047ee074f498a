"""The evidence sources. To add one, write a module with a `Source` in it, and list it here."""

from .adjacent_values import AdjacentValues
from .common_neighbours import CommonNeighbours
from .diffusion import Diffusion
from .direction import Direction
from .frequency import Frequency
from .fronts import Fronts
from .happy_links import HappyLinks
from .mentions import Mentions
from .named_by_neighbours import NamedByNeighbours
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
from .stored_predictions import StoredPredictions
from .text_regression import TextRegression
from .two_links import TwoLinks
from .typical_words import TypicalWords
from .value_words import ValueWords

SOURCES: list[type[Source]] = [
    Neighbours,
    Direction,
    TwoLinks,
    CommonNeighbours,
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
    NamedByNeighbours,
    ValueWords,
    OwnPhrases,
    OwnFeatures,
    NearbyFeatures,
    SelfTraining,
    SharedTags,
    Frequency,
]
# For nodes that come after a whole run, where that run needed the whole graph.
LATER_SOURCES: list[type[Source]] = [*(source for source in SOURCES if source.is_local), StoredPredictions]
