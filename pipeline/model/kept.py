"""A model with all that is needed to use it later: its options, its values, and how well it did."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.compiled import Mask
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.coding import ValueIndex, index_values
from ...core.graph.dataset import Dataset
from ...solvers.predict.fitting import TestedModel, fit
from ...solvers.predict.model import Model
from ...solvers.task import Task
from ..options import TERM_FILES, Options, names_of
from ..solve.accuracy import Accuracy, accuracy_of, offered
from ..solve.run import Run
from ..solve.task import algorithm_of, build_task


class KeptModel(NamedTuple):
    options: Options  # Without the files of terms, which have gone into the model.
    value_index: ValueIndex
    model: Model
    is_unheld: Mask  # (values,): no node has it as a known value.
    accuracy: Accuracy | None
    tested_confidence: float  # The mean over the predictions behind `accuracy`.

    def accuracy_at(self, mean_confidence: float) -> Accuracy | None:
        """Return what to expect of predictions that are this sure on average."""
        if not self.accuracy:
            return None
        estimate = np.array([self.accuracy.expected, self.accuracy.low, self.accuracy.high])
        expected, low, high = np.clip(estimate + mean_confidence - self.tested_confidence, 0, 1).tolist()
        return replace(self.accuracy, expected=expected, low=low, high=high)


def keep_model(tested: TestedModel, dataset: Dataset, options: Options, task: Task) -> KeptModel:
    model, trial = tested
    made = offered(trial, options.min_confidence)
    own = {name: getattr(options, name) for name in names_of(Options) if name not in TERM_FILES}
    return KeptModel(
        options=Options(**own),
        value_index=index_values(dataset, model.value_count, options.exact_values),
        model=model,
        is_unheld=dataset.known.frequencies()[: model.value_count] == 0,
        accuracy=accuracy_of(trial, task, options.min_confidence),
        tested_confidence=float(trial.confidence[made].mean()) if trial.confidence is not None and made.any() else 0.0,
    )


def model_of(run: Run) -> KeptModel:
    assert run.model
    return keep_model(run.model, run.by_node.dataset, run.by_node.options, run.by_node.task)


def check_can_suggest(options: Options) -> None:
    """Refuse, before the work, a model that would be of no use."""
    if not algorithm_of(options).keeps_models:
        raise InputError(f"{options.algorithm} has no model to keep. Use predict.")
    if not options.text:
        raise InputError(
            f"A model suggests values for a text, so it must learn from some. Name those with {flag('text')}."
        )


def fit_model(dataset: Dataset, options: Options) -> KeptModel:
    check_can_suggest(options)
    task = replace(build_task(dataset, options), keeps_model=True)
    tested = fit(task).kept
    assert tested
    return keep_model(tested, dataset, options, task)
