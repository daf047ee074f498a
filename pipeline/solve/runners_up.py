"""The values that just missed being predicted. They are ranked when asked for, so that other runs do not pay."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.graph.labels import BLANK
from ..options import PLACES, checked
from .node_results import CONFIDENCE_DIGITS, NodeResults
from .task import algorithm_of


def runners_up(by_node: NodeResults, count: int) -> dict[Any, list[tuple[Any, float]]]:
    task = by_node.task
    algorithm = algorithm_of(by_node.options)
    if not algorithm.learns:
        raise InputError(f"{by_node.options.algorithm} gives no chances, and so no runners-up. Use predict.")
    by_node.require_whole("runners-up")
    count = checked("count", count, PLACES)
    solution = algorithm.run(replace(task, earlier=None, balanced=False, keeps_model=False, more_places=count))
    assert solution.confidence is not None
    values = [*by_node.dataset.values[: task.known.value_count], *solution.new_values]
    nodes = np.flatnonzero(solution.ranked[:, 0] != BLANK)
    chances = solution.confidence[nodes].astype(float).round(CONFIDENCE_DIGITS).tolist()
    found = {}
    for node, codes, own in zip(nodes.tolist(), solution.ranked[nodes].tolist(), chances, strict=True):
        taken = {repr(by_node.dataset.values[code]) for code in by_node.ranked[node] if code != BLANK}
        ranked = [(values[code], chance) for code, chance in zip(codes, own, strict=True) if code != BLANK]
        found[by_node.dataset.ids[node]] = [pair for pair in ranked if repr(pair[0]) not in taken][:count]
    return found
