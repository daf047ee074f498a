"""How a person's decisions enter a task, and how they stand in its result, whatever the algorithm."""

from dataclasses import replace

import numpy as np

from ...core.compiled import Floats, Ints
from ...core.decisions import ValueKey
from ...core.graph.decided import CodedDecisions
from ...core.graph.labels import BLANK, Labels
from ...core.graph.scores import best_of
from ...core.text.forms import fold_spelling
from ...core.text.keywords import keyword_key
from ...solvers.algorithms import Algorithm
from ...solvers.task import Solution, Task
from ..options import Options


def value_key(options: Options, is_list: bool) -> ValueKey:
    """Return what tells whether two decisions are on one value. Only in lists are the forms of a keyword one."""
    if options.exact_values:
        return str
    return keyword_key if is_list else fold_spelling


def with_decisions(task: Task, decisions: CodedDecisions, algorithm: Algorithm) -> Task:
    """The accepted values are already among the task's known ones."""
    is_accepted = decisions.accepted[:, 0] != BLANK
    is_unfinished = is_accepted & task.is_list & algorithm.learns
    if task.is_unfinished is not None:
        is_unfinished |= task.is_unfinished
    is_unfinished &= ~decisions.is_closed
    is_skipped = decisions.is_closed & ~task.known.present()
    earlier = task.earlier
    if earlier is not None:  # Accepted values are no candidates, so they would make every earlier list look outdated.
        nodes = np.flatnonzero(is_accepted)
        earlier = earlier.copy()
        earlier[nodes] = _closed_up(np.where(task.known.holds(nodes, earlier[nodes]), BLANK, earlier[nodes]))[0]
    return replace(
        task,
        earlier=earlier,
        is_accepted=is_accepted,
        rejected=decisions.rejected,
        is_unfinished=is_unfinished if is_unfinished.any() else None,
        is_skipped=is_skipped if task.is_skipped is None else is_skipped | task.is_skipped,
    )


def without_rejected(solution: Solution, task: Task, rejected: Labels) -> Solution:
    """For an algorithm that knows no rejections. A node that is left with nothing follows most of its neighbours."""
    nodes = np.flatnonzero(rejected.present() & task.to_fill)
    is_wrong = rejected.holds(nodes, solution.ranked[nodes])
    if not is_wrong.any():
        return solution
    ranked = solution.ranked.copy()
    ranked[nodes] = _closed_up(np.where(is_wrong, BLANK, ranked[nodes]))[0]
    emptied = nodes[is_wrong[:, 0] & (ranked[nodes, 0] == BLANK)]
    votes = task.graph.matrix()[emptied] @ task.known.filled_with(ranked).matrix()
    votes -= votes * rejected.take(emptied).matrix()
    votes.eliminate_zeros()
    ranked[emptied, 0] = best_of(votes, 1)["code"][:, 0]
    return replace(solution, ranked=ranked, guarantee=None)


def accepted_first(ranked: Ints, confidence: Floats | None, accepted: Ints, top: int) -> tuple[Ints, Floats | None]:
    """All are (nodes, places). A list has `top` values, or more only if more are accepted."""
    width = max(min(top, ranked.shape[1] + accepted.shape[1]), accepted.shape[1])
    nodes = np.flatnonzero(accepted[:, 0] != BLANK)
    joined, order = _closed_up(np.hstack([accepted[nodes], ranked[nodes]]))
    joined[:, top:][order[:, top:] >= accepted.shape[1]] = BLANK
    padding = (0, 0), (0, width - ranked.shape[1])
    ranked = np.pad(ranked, padding, constant_values=BLANK)
    ranked[nodes] = joined[:, :width]
    if confidence is not None:
        chances = np.hstack([np.ones_like(accepted[nodes], confidence.dtype), confidence[nodes]])
        confidence = np.pad(confidence, padding)
        confidence[nodes] = np.take_along_axis(chances, order[:, :width], 1)
    return ranked, confidence


def _closed_up(codes: Ints) -> tuple[Ints, Ints]:
    """Move each row's gaps to its end. Also return where each code stood."""
    order = np.argsort(codes == BLANK, axis=1, kind="stable")
    return np.take_along_axis(codes, order, 1), order
