"""`predict`: fit on held-out known values, then rank values for each blank."""

from dataclasses import dataclass

from ...core.heap import trim_heap
from ..task import Solution, Task
from .fitting import TestedModel, fit
from .phrases.spelling import spellings_of


@dataclass(frozen=True)
class Prediction(Solution):
    kept: TestedModel | None = None  # If the task asks for it.


def predict(task: Task) -> Prediction:
    """Cost: O(steps × links × width), whatever the number of values."""
    ranker, trial, kept = fit(task)
    trim_heap()
    ranking = ranker.rank_graph(task.sharded, task.to_rank, task.earlier)
    ranked, new_values = ranker.named(ranking)
    if kept and new_values:
        kept = kept._replace(model=kept.model.with_spellings(spellings_of(ranking.ids, new_values)))
    return Prediction(ranked, ranking.chances, trial=trial, new_values=new_values, kept=kept)
