"""When a result should not be believed, and why."""

from collections.abc import Iterator

import numpy as np

from ...core.flags import flag
from ...solvers.algorithms import Algorithm
from ...solvers.predict.patches.accuracy import doubt_about
from ...solvers.task import Task, Trial
from .accuracy import accuracy_of
from .node_results import NodeResults

ENOUGH_TO_JUDGE = 20
ONE_VALUE_SHARE = 0.9
FEW_TERMS = 0.1


def warnings_about(task: Task, algorithm: Algorithm, by_node: NodeResults, gap: float | None) -> Iterator[str]:
    if not by_node.is_known.any() and task.is_list and task.corpus:
        yield (
            "No paper has keywords to learn from, so these come from each paper's own text. Their accuracy is "
            "untested, and their confidences are only those of other collections. Look them over."
        )
    elif task.all_alike and not by_node.is_known.all():
        yield (
            "All known nodes have one and the same value, so every blank gets it, and that cannot be tested. "
            "Give some nodes another value, such as false beside true."
        )
    elif by_node.is_predicted.any():
        if by_node.trial:
            yield from _about_the_trial(task, algorithm, by_node.trial)
        yield from _about_uniformity(algorithm, by_node)
    is_term = task.rules.is_term[task.known.codes] if task.rules and task.rules.is_closed else np.zeros(0)
    if len(is_term) and (inside := is_term.mean()) < FEW_TERMS:
        yield (
            f"Only {inside:.0%} of the known values are terms of the vocabulary. A confidence is the chance that a "
            f"node would have been given the term, so it is low even where that fits. {flag('thesaurus')} maps values "
            "to terms."
        )
    if algorithm.proves and gap:
        yield f"This colouring is the best found, but unproven: the limit ran out. Give a longer {flag('time_limit')}."


def _about_the_trial(task: Task, algorithm: Algorithm, trial: Trial) -> Iterator[str]:
    accuracy = accuracy_of(trial, task)
    if not accuracy or accuracy.tested < ENOUGH_TO_JUDGE:
        yield "Too few known values could be tested to tell how accurate this is. Add more, several of each value."
    elif doubt := doubt_about(trial):
        yield doubt
    elif accuracy.low <= accuracy.baseline:
        evidence = (
            "The links and the features" if task.features else "The links and the text" if task.corpus else "The links"
        )
        useless = f"{evidence} tell little or nothing about this property"
        cause = useless if algorithm.learns else "This algorithm predicts poorly here"
        yield f"{cause}: on held-out values it is not clearly better than guessing the commonest value."


def _about_uniformity(algorithm: Algorithm, by_node: NodeResults) -> Iterator[str]:
    best = by_node.ranked[by_node.is_predicted, 0]
    share = np.bincount(best).max() / len(best)
    if len(best) >= ENOUGH_TO_JUDGE and share >= ONE_VALUE_SHARE:
        advice = "" if algorithm.learns else f" To predict true values, use {flag('algorithm', 'predict')}."
        yield f"Nearly every blank ({share:.0%}) got one and the same value.{advice}"
