"""Options that would probably give a better result."""

import re
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from ...core.compiled import Ints, Mask
from ...core.flags import flag
from ...core.graph.labels import BLANK
from ...solvers.algorithms import Algorithm
from ...solvers.task import Task
from .node_results import NodeResults
from .warnings import ENOUGH_TO_JUDGE

WORTH_NEW_VALUES = 0.08
WORTH_BALANCING = 0.1
SAMPLE = 500


def hints_about(algorithm: Algorithm, by_node: NodeResults) -> Iterator[str]:
    task = by_node.task
    if not algorithm.learns or not task.is_list or by_node.is_known.sum() < ENOUGH_TO_JUDGE:
        return
    if not (task.new_values or by_node.options.vocabulary) and (own := _share_of_own_phrases(task)) >= WORTH_NEW_VALUES:
        yield (
            f"{own:.0%} of the known keywords are on no other node, but stand in their node's own "
            f"text. Run this again with {flag('new_values')} added, to get such phrases too."
        )
    if not task.balanced and by_node.is_predicted.any():
        predicted = _share_nested(by_node, [by_node.ranked[node] for node in _some(by_node.is_predicted)])
        known = _share_nested(by_node, [task.known.of(node) for node in _some(by_node.is_known)])
        if predicted >= 2 * known + WORTH_BALANCING:
            yield (
                f"{predicted:.0%} of the predicted lists hold one keyword inside another, and {known:.0%} of the known "
                f"ones. Add {flag('balanced')} for lists as an author would write them."
            )


def _share_of_own_phrases(task: Task) -> float:
    """A keyword that one node alone has is what a held-out node would need a new value for."""
    if task.corpus is None:
        return 0
    _, hits = task.corpus.count_mentions(task.known)
    return float(hits[task.known.frequencies() == 1].sum() / len(task.known.codes))


def _some(is_chosen: Mask) -> Ints:
    nodes = np.flatnonzero(is_chosen)
    return nodes[:: -(-len(nodes) // SAMPLE)]


def _share_nested(by_node: NodeResults, lists: list[Ints]) -> float:
    def is_nested(codes: Ints) -> bool:
        words = [set(re.findall(r"\w+", str(by_node.dataset.values[code]).lower())) for code in codes if code != BLANK]
        return any(one and one < other for one, other in permutations(words[:30], 2))

    return sum(map(is_nested, lists)) / len(lists)
