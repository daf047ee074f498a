"""Judging a part of a graph by a kept model. The part has codes of its own, and the model's only meanwhile."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask
from ...core.graph.building import build_part
from ...core.graph.coding import ValueCoder
from ...core.graph.dataset import Dataset, Outside
from ...core.graph.labels import BLANK, Labels
from ...core.graph.raw import RawGraph
from ...core.graph.scores import Table, table_of
from ...solvers.task import Solution, Task
from ...solvers.text.corpus import Corpus
from ...solvers.text.mentions import places_of
from ..options import Options
from ..solve.node_results import NodeResults
from ..solve.score import with_accepted, withhold
from ..solve.task import assemble_task
from .kept import KeptModel


class PredictedOutside(NamedTuple):
    """What is stored on the nodes outside the part, in the part's codes."""

    ranked: Ints  # (nodes, places): their predictions,
    confidence: Floats  # and how sure those are.


class PartResults(NamedTuple):
    """The arrays are (nodes, places), as in `NodeResults`."""

    dataset: Dataset  # With all values that were met.
    task: Task
    ranked: Ints
    confidence: Floats | None
    confirmed: Mask | None
    is_unheld: Mask  # (values,)
    offered: int  # Nodes that had a prediction before any was withheld.

    def by_node(self, options: Options, happiness: Floats, happy: Mask) -> NodeResults:
        return NodeResults(
            dataset=self.dataset,
            options=options,
            task=self.task,
            ranked=self.ranked,
            confidence=self.confidence,
            confirmed=self.confirmed,
            happiness=happiness,
            happy=happy,
            trial=None,
            is_unheld=self.is_unheld,
            is_part=True,
        )


def part_of(kept: KeptModel, raw: RawGraph, coder: ValueCoder) -> Dataset:
    return build_part(raw, coder, kept.model.words.language if kept.model.words else None)


def judge_part(
    kept: KeptModel,
    dataset: Dataset,
    coder: ValueCoder,
    neighbours: PredictedOutside | None = None,
    earlier: Ints | None = None,
) -> PartResults:
    """`earlier` has the stored predictions of the part's nodes, which settle near ties."""
    model = kept.model
    options = kept.options
    task = assemble_task(dataset, options, earlier=earlier)
    corpus = None
    if model.words and dataset.vocabulary:
        corpus = Corpus(dataset.vocabulary, model.words.names, model.value_count, dataset.sharded.shards)
    ranked = np.full((len(dataset.ids), model.scoring.places), BLANK, np.int32)
    chances: Floats | None = np.zeros(ranked.shape, np.float32)
    if task.to_rank.any():
        predicted = _as_table(neighbours, coder) if neighbours else None
        solution = model.predict(replace(_in_model_codes(task, coder, model.value_count), corpus=corpus), predicted)
        ranked, chances = _in_own_codes(solution, coder, model.value_count), solution.confidence
    dataset = dataset.with_new_values(coder.values[len(dataset.values) :])
    offered, chances = with_accepted(dataset, options.top, ranked, chances)
    ranked, chances = withhold(offered, chances, dataset.values, options.min_confidence)
    model_codes = coder.model_codes()
    is_lacking = model_codes == BLANK
    confirmed = None
    if corpus:
        confirmed = corpus.confirms(np.append(np.where(is_lacking, model.value_count, model_codes), BLANK)[ranked])
        confirmed &= ~_accepted_but_unnamed(dataset, ranked, is_lacking)
    is_unheld = is_lacking | kept.is_unheld[model_codes]
    return PartResults(dataset, task, ranked, chances, confirmed, is_unheld, int((offered[:, 0] != BLANK).sum()))


def _in_model_codes(task: Task, coder: ValueCoder, value_count: int) -> Task:
    """Those values of the part's own nodes that the model lacks become the task's further ones."""
    used = [task.known.codes, *([task.rejected.codes] if task.rejected else [])]
    used += [] if task.earlier is None else [task.earlier[task.earlier != BLANK]]
    codes = coder.model_codes()
    outside = task.outside and outside_in(task.outside, codes, value_count)
    lacking = np.unique(np.concatenate(used))
    lacking = lacking[codes[lacking] == BLANK]
    codes[lacking] = value_count + np.arange(len(lacking))

    def recoded(labels: Labels) -> Labels:
        return Labels(labels.indptr, codes[labels.codes], value_count + len(lacking))

    return replace(
        task,
        known=recoded(task.known),
        outside=outside,
        rejected=task.rejected and recoded(task.rejected),
        earlier=None if task.earlier is None else np.append(codes, np.int32(BLANK))[task.earlier],
        further_values=[str(coder.values[code]) for code in lacking.tolist()],
    )


def outside_in(outside: Outside, model_codes: Ints, value_count: int) -> Outside:
    """Recode for a model. Values that it lacks have no vote."""
    known = outside.known.only(model_codes != BLANK)
    return outside._replace(known=Labels(known.indptr, model_codes[known.codes], value_count))


def _as_table(neighbours: PredictedOutside, coder: ValueCoder) -> Table:
    predicted = np.append(coder.model_codes(), np.int32(BLANK))[neighbours.ranked]
    order = np.argsort(predicted == BLANK, axis=1, kind="stable")
    return np.take_along_axis(table_of(predicted, neighbours.confidence), order, 1)


def _in_own_codes(solution: Solution, coder: ValueCoder, value_count: int) -> Ints:
    distinct, places = np.unique(solution.ranked, return_inverse=True)
    phrases = coder.codes(solution.new_values)
    codes = [
        BLANK if code == BLANK else coder.from_model(code) if code < value_count else phrases[code - value_count]
        for code in distinct.tolist()
    ]
    return np.array(codes, np.int32)[places].reshape(solution.ranked.shape)


def _accepted_but_unnamed(dataset: Dataset, ranked: Ints, is_lacking: Mask) -> Mask:
    """Mark the accepted values that the model lacks and that the node's text does not name."""
    is_unnamed = np.zeros(ranked.shape, bool)
    if not (dataset.decisions and dataset.vocabulary):
        return is_unnamed
    for node, spellings in dataset.decisions.spellings.items():
        text = "\n".join(dataset.texts_of(np.array([node]))[0])
        for place, spelling in enumerate(spellings):
            if is_lacking[ranked[node, place]]:
                is_unnamed[node, place] = not any(places_of(text, [str(spelling)], dataset.vocabulary.language))
    return is_unnamed
