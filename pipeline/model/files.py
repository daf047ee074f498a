"""The file of a model."""

from pathlib import Path

from ...core.errors import InputError
from ...core.graph.coding import ValueIndex
from ...core.graph.labels import Labels
from ...formats.archive import ArchiveFormat, is_plain
from ...solvers.predict.blend import Blend
from ...solvers.predict.candidates import Evidence
from ...solvers.predict.evidence import LATER_SOURCES
from ...solvers.predict.features.columns import EmbeddingColumn, NumberColumn, TagColumn, WordColumn
from ...solvers.predict.features.encoding import EmbeddingEncoder, FeatureEncoder, SparseEncoder
from ...solvers.predict.features.reduction import Projection, TermProjection
from ...solvers.predict.features.ridge import Ridge
from ...solvers.predict.lists.balance import Balance, Thresholds
from ...solvers.predict.lists.stems import Stems
from ...solvers.predict.model import Model
from ...solvers.predict.phrases.ids import PhraseCodes
from ...solvers.predict.phrases.knowledge import PhraseKnowledge
from ...solvers.predict.phrases.reranking import Places, Reranker
from ...solvers.predict.phrases.spelling import Spellings
from ...solvers.predict.phrases.statistics import PhraseCounts
from ...solvers.predict.phrases.usage import WordUsage
from ...solvers.predict.phrases.word_rates import FormRates, WordKeys
from ...solvers.predict.remembered import Remembered
from ...solvers.predict.scoring import Scoring, SecondStage
from ...solvers.text.columns import WordColumns
from ...solvers.text.mentions import NameIndex
from ...solvers.text.wording import WordStatistics
from ..options import Options
from ..solve.accuracy import Accuracy
from .kept import KeptModel

# A change to these classes, or to what their features mean, needs a new version. A test pins their fields.
MODEL_FILE = ArchiveFormat(
    name="happygraph model",
    version=1,
    classes=[
        *(KeptModel, Options, ValueIndex, Accuracy, Model, Scoring, Labels),
        *(Evidence, Remembered, Ridge, Blend),
        *LATER_SOURCES,
        *(WordStatistics, WordColumns, NameIndex),
        *(SecondStage, Reranker, Places, PhraseKnowledge, PhraseCodes, PhraseCounts, WordUsage, FormRates, WordKeys),
        *(Spellings, Balance, Thresholds, Stems),
        *(FeatureEncoder, SparseEncoder, EmbeddingEncoder, Projection, TermProjection),
        *(WordColumn, TagColumn, NumberColumn, EmbeddingColumn),
    ],
)


def save_model(path: Path, kept: KeptModel) -> None:
    if not is_plain(kept.value_index.values):
        raise InputError(
            "A model can keep texts, numbers and truth values, but not dates or points. Store them as texts."
        )
    MODEL_FILE.write(path, kept)


def load_model(path: Path) -> KeptModel:
    kept: KeptModel = MODEL_FILE.read(path)
    return kept
