"""A fitted model. It judges any nodes by their own text and features, and by what their neighbours hold."""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Ints, Mask, one_blas_thread
from ...core.graph.adjacency import pointers
from ...core.graph.labels import BLANK, Labels
from ...core.graph.scores import Table, table_of
from ..task import Solution, Task
from ..text.columns import stem_hashes
from ..text.wording import WordStatistics
from .blocks import GraphTables, seeds_of, with_predictions
from .features.columns import Cells
from .features.encoding import FeatureEncoder
from .lists.offers import Offers
from .phrases.spelling import Spellings
from .ranking import Ranker
from .scoring import Scoring

MOST_ROUNDS = 8  # In each, predictions pass one link further among the nodes that are being filled.


class Model(NamedTuple):
    """Each of its tables has a row a value, or else a fixed bound."""

    scoring: Scoring
    words: WordStatistics | None
    encoder: FeatureEncoder | None
    frequencies: Ints  # (values,)
    is_wanted: Mask  # (values,)
    weight_unit: float
    width: int  # Of score tables.

    @property
    def value_count(self) -> int:
        return len(self.frequencies)

    def with_spellings(self, spellings: Spellings) -> "Model":
        stage = self.scoring.second_stage
        return self._replace(scoring=self.scoring._replace(second_stage=stage and stage._replace(spellings=spellings)))

    def predict(self, task: Task, predicted_outside: Table | None = None) -> Solution:
        """The task has the model's codes, and after those its `further_values`. Outside are the model's only."""
        with one_blas_thread():
            tables = self._tables_of(task)
        stage = self.scoring.second_stage
        lexicon = stage.phrases.lexicon_for(tables.wording) if stage and tables.wording else None
        ranker = Ranker(self.scoring, tables, lexicon, task)
        if stage:
            ranking = ranker.rank_graph(task.sharded, task.to_rank, task.earlier)
        else:
            ranking = _rank_in_rounds(ranker, task, predicted_outside)
        ranked, new_values = ranker.named(ranking)
        return Solution(ranked, ranking.chances, new_values=new_values)

    def _tables_of(self, task: Task) -> GraphTables:
        wording = None
        if self.words and task.corpus:
            wording = self.words.wording(task.corpus.vocabulary, stem_hashes(task.corpus.vocabulary))
        indptr, codes, _ = task.known.followed_by(task.outside.known) if task.outside else task.known
        is_kept = (codes < self.value_count) & self.is_wanted.take(codes, mode="clip")
        wanted = Labels(pointers(is_kept)[indptr], codes[is_kept], self.value_count)
        seeds = seeds_of(wanted, self.frequencies, self.width)
        return GraphTables(
            seeds=seeds,
            stored=seeds,
            fingerprints=task.linked_fingerprints,
            wording=wording,
            features=self.encoder.encode(Cells(task, wording)) if self.encoder else None,
            weight_unit=self.weight_unit,
            width=self.width,
            value_count=self.value_count,
        )


def _rank_in_rounds(ranker: Ranker, task: Task, outside: Table | None) -> Offers:
    """New nodes are often linked to one another, so what one round predicts is stored for the next."""
    own = task.sharded.node_count
    seeds = ranker.tables.seeds
    width = max(ranker.width, 1 if outside is None else outside.shape[1])
    predicted = table_of(np.full((len(seeds), width), BLANK))
    if outside is not None:
        predicted[own:, : outside.shape[1]] = outside
    filled = 0
    for _ in range(MOST_ROUNDS):
        ranker.tables = ranker.tables._replace(stored=with_predictions(seeds, predicted))
        ranking = ranker.rank_graph(task.sharded, task.to_rank, task.earlier)
        predicted[:own, : ranker.width] = table_of(ranking.ids, ranking.chances)
        before, filled = filled, int(np.count_nonzero(ranking.ids[:, 0] != BLANK))
        if filled == before:
            break
    return ranking
