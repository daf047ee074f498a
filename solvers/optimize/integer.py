"""The integer program for all four objectives, solved by HiGHS."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ...core.compiled import Floats, Ints, Mask
from ...core.graph.adjacency import entries_of, row_of_each
from ...core.graph.labels import BLANK
from ...core.threads import Threads
from .budget import Budget, Meter
from .nets import Nets

# HiGHS cannot be stopped by work, or by Ctrl-C, until it has solved its first linear program.
LARGEST_REPEATABLE = 15_000
WIDEST_WEIGHTS = 1e9  # Past this ratio, its tolerances would hide the lightest.
ROOT_NODES = 10  # What the first node costs, in later ones.
TIME_SHARE = 0.7  # The search gets the rest, in case the program finds nothing.
STEPS_AN_ENTRY = 100  # What one branch-and-bound node costs for each entry of the matrix.


class Rewards(NamedTuple):
    """Reward `r` is earned when each of its conditions has enough members in the colour `colours[r]`."""

    weights: Floats
    colours: Ints
    owners: Ints  # The reward that each condition belongs to.
    needs: Ints
    indptr: Ints
    members: Ints


def rewards_of(nets: Nets, allowed: Mask) -> Rewards:
    """Give each net a reward for each colour that all its members may take."""
    possible = np.logical_and.reduceat(allowed[nets.members], nets.indptr[:-1])
    possible &= (nets.anchors[:, None] == BLANK) | (nets.anchors[:, None] == np.arange(allowed.shape[1]))
    chosen, colours = np.nonzero(possible)
    indptr, pins = entries_of(nets.indptr, chosen)
    singles = np.arange(len(pins) + 1)
    return Rewards(nets.weights[chosen], colours, row_of_each(indptr), np.diff(singles), singles, nets.members[pins])


def solve_program(rewards: Rewards, allowed: Mask, start: Ints, budget: Budget, meter: Meter) -> tuple[Ints, float]:
    """Return the best colouring found from `start`, and an upper bound. `allowed` is vertices by colours."""
    import highspy

    if not len(rewards.weights):
        return start, 0.0
    too_long = budget.spent or (budget.repeatable and len(rewards.members) > LARGEST_REPEATABLE)
    if too_long or rewards.weights.max() > WIDEST_WEIGHTS * rewards.weights.min():
        return start, math.inf
    columns = np.cumsum(allowed).reshape(allowed.shape) - 1
    matrix = _constraints(rewards, allowed, columns)
    choices = int(allowed.sum())
    size = matrix.shape[1]
    conditions = len(rewards.owners)
    unit = rewards.weights.min()  # HiGHS's tolerances are absolute.

    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    options: dict[str, Any] = {
        "output_flag": False,
        "threads": 1,
        "mip_rel_gap": 0.0,
        "time_limit": TIME_SHARE * budget.seconds_left,
    }
    if budget.repeatable:
        options["mip_max_nodes"] = int(np.clip(budget.steps_left / 2 / (STEPS_AN_ENTRY * matrix.nnz), 1, 1e9))
    for name, setting in options.items():
        highs.setOptionValue(name, setting)
    everything = np.arange(size, dtype=np.int32)
    highs.addVars(size, np.zeros(size), np.ones(size))
    highs.changeColsCost(size, everything, np.append(np.zeros(choices), -rewards.weights / unit))
    highs.changeColsIntegrality(size, everything, np.ones(size, np.uint8))
    lower = np.append(np.ones(len(allowed)), np.zeros(conditions))
    upper = np.append(np.ones(len(allowed)), np.full(conditions, math.inf))
    highs.addRows(len(lower), lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    highs.setSolution(size, everything, point := _as_point(rewards, allowed, start))
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(budget.stop[0])))
    # On a new thread, because HiGHS refuses to run on one where the caller used it with other settings.
    with Threads(1) as thread:
        status = thread.submit(highs.run).result()

    info = highs.getInfo()
    solution = highs.getSolution()
    meter.charge((ROOT_NODES + max(info.mip_node_count, 0)) * STEPS_AN_ENTRY * matrix.nnz)
    bound = -info.mip_dual_bound * unit
    started_with = point[choices:] @ rewards.weights
    if status == highspy.HighsStatus.kError or not solution.value_valid or not bound >= started_with - 1e-6 * unit:
        return start, math.inf
    taken = np.zeros(allowed.shape)
    taken[allowed] = solution.col_value[:choices]
    return taken.argmax(axis=1).astype(np.int32), bound


def _constraints(rewards: Rewards, allowed: Mask, columns: Ints) -> "sparse.csr_array[np.float64]":
    """One row a vertex, which takes one colour; then one a condition: members − need × reward ≥ 0."""
    vertices = len(allowed)
    choices = int(allowed.sum())
    conditions = np.arange(len(rewards.owners))
    condition_of = row_of_each(rewards.indptr)
    member_columns = columns[rewards.members, rewards.colours[rewards.owners[condition_of]]]
    rows = np.concatenate([np.nonzero(allowed)[0], vertices + condition_of, vertices + conditions])
    used = np.concatenate([np.arange(choices), member_columns, choices + rewards.owners])
    entries = np.append(np.ones(choices + len(condition_of)), -rewards.needs).astype(np.float64)
    return sparse.csr_array((entries, (rows, used)), shape=(vertices + len(conditions), choices + len(rewards.weights)))


def _as_point(rewards: Rewards, allowed: Mask, colours: Ints) -> Floats:
    condition_of = row_of_each(rewards.indptr)
    agrees = colours[rewards.members] == rewards.colours[rewards.owners[condition_of]]
    unmet = np.bincount(condition_of, agrees, len(rewards.owners)) < rewards.needs
    earned = np.bincount(rewards.owners, unmet, len(rewards.weights)) == 0
    return np.append((colours[:, None] == np.arange(allowed.shape[1]))[allowed], earned).astype(float)
