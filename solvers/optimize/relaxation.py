"""An upper bound from the dual of the linear relaxation, by message passing.

For each colour, a net splits its weight among its members. A happy net is paid in full by the shares
for its colour, so no colouring beats the sum over vertices of their best colour's income. That holds
for any split, converged or not. The splits are improved by the primal-dual method of Chambolle and
Pock (2011), whose other half is a fractional colouring that rounds to good starting points.
"""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, inlined, kernel
from ...core.graph.adjacency import pointers
from ...core.graph.labels import BLANK
from .nets import Nets

MOST_BYTES = 256_000_000  # The state grows with the colours, so a part that needs more is not relaxed.


class _State(NamedTuple):
    starts: Ints  # Where each net's shares begin: colour by colour, or one colour if it is anchored.
    shares: Floats
    income: Floats  # Vertices by colours: the sum of the shares.
    mix: Floats  # Vertices by colours: the fractional colouring.
    ahead: Floats  # The mix, extrapolated by its last step.
    moving: Ints  # Each vertex's colours that are not zero in `ahead`, then BLANK.
    step_sizes: Floats


def fits(nets: Nets, colour_count: int) -> bool:
    return (4 * len(nets.members) + 20 * nets.vertex_count) * colour_count <= MOST_BYTES


class Relaxation:
    """Colours are numbered from 0 to `colour_count`."""

    def __init__(self, nets: Nets, colour_count: int, colours: Ints) -> None:
        self.nets = nets
        sizes = nets.sizes()
        lengths = sizes * np.where(nets.anchors == BLANK, colour_count, 1)
        mix = np.zeros((nets.vertex_count, colour_count), np.float32)
        mix[np.arange(len(mix)), colours] = 1
        moving = np.full((len(mix), colour_count + 1), BLANK, np.int32)
        moving[:, 0] = colours
        load = np.bincount(nets.members, np.repeat(nets.weights, sizes), len(mix))
        shares = np.repeat(1 / sizes.astype(np.float32), lengths)
        steps = 1 / np.maximum(load, 1e-300)
        self.state = _State(pointers(lengths), shares, np.zeros(mix.shape), mix, mix.copy(), moving, steps)
        self.bound()

    def improve(self, steps: float, stop: Ints) -> int:
        return _iterate(self.nets, self.state, max(int(steps), 1), stop)

    def bound(self) -> float:
        """Add up the incomes afresh, in double precision, so that rounding cannot make the bound false."""
        _recount(self.nets, self.state)
        return float(self.state.income.max(axis=1).sum())

    def regrets(self) -> Floats:
        """Return by how much `bound()` falls if a vertex is made to take a colour."""
        return np.asarray(self.state.income.max(axis=1, keepdims=True) - self.state.income)

    def fractional_value(self) -> float:
        """Return the value of the fractional colouring. The bound can never fall below it."""
        return _fractional_value(self.nets, self.state.mix, self.state.moving)

    def rounded(self, random: np.random.Generator) -> Ints:
        """Round with one random race for all vertices, so that alike mixes get the same colour."""
        clocks = random.standard_exponential(self.state.mix.shape[1:], np.float32) + 1e-9
        return np.asarray((self.state.mix / clocks).argmax(axis=1), np.int32)


@kernel
def _recount(nets: Nets, state: _State) -> None:
    indptr, members, weights, anchors, _ = nets
    starts = state.starts
    shares = state.shares
    income = state.income
    income.fill(0)
    for net in range(len(weights)):
        size = indptr[net + 1] - indptr[net]
        for start in range(starts[net], starts[net + 1], size):
            colour = (start - starts[net]) // size if anchors[net] == BLANK else anchors[net]
            total = 0.0
            for slot in range(size):
                total += shares[start + slot]
            for slot in range(size):
                income[members[indptr[net] + slot], colour] += weights[net] / total * shares[start + slot]


@kernel
def _iterate(nets: Nets, state: _State, steps: int, stop: Ints) -> int:
    scratch = np.empty(max(len(nets.members), state.mix.shape[1]))
    visited = np.empty(state.mix.shape[1], np.int64)
    done = 0
    while done < steps and not stop[0]:
        visited.fill(-1)
        done += _move_shares(nets, state, scratch, visited)
        _move_mix(state, scratch, visited)
        done += state.mix.size
    return done


@kernel
def _move_shares(nets: Nets, state: _State, scratch: Floats, visited: Ints) -> int:
    """Shift each net's shares towards the members that want the colour least."""
    indptr, members, weights, anchors, _ = nets
    starts, shares, income, _, ahead, moving, _ = state
    steps = 0
    for net in range(len(weights)):
        first = indptr[net]
        size = indptr[net + 1] - indptr[net]
        for pin in range(first, first + size if size > 1 else first):
            for index in range(moving.shape[1]):
                colour = moving[members[pin], index]
                if colour == BLANK:
                    break
                steps += 1
                if visited[colour] == net or (anchors[net] != BLANK and anchors[net] != colour):
                    continue
                visited[colour] = net
                start = starts[net] + (colour * size if anchors[net] == BLANK else 0)
                level = True
                for slot in range(size):
                    level &= ahead[members[first + slot], colour] == ahead[members[first], colour]
                if level:
                    continue
                for slot in range(size):
                    scratch[slot] = shares[start + slot] - ahead[members[first + slot], colour]
                threshold = _simplex_threshold(scratch, size)
                for slot in range(size):
                    share = np.float32(max(scratch[slot] - threshold, 0))
                    income[members[first + slot], colour] += weights[net] * (share - shares[start + slot])
                    shares[start + slot] = share
                steps += 2 * size
    return 2 * steps + len(members)


@kernel
def _move_mix(state: _State, scratch: Floats, chosen: Ints) -> None:
    """Shift each vertex's mix towards the colours that pay it most."""
    _, _, income, mix, ahead, moving, step_sizes = state
    for vertex in range(len(mix)):
        # The colours already in the mix give a floor for the threshold, which rules out most others.
        total = 0.0
        count = 0
        index = 0
        while moving[vertex, index] != BLANK:
            colour = moving[vertex, index]
            ahead[vertex, colour] = 0
            if mix[vertex, colour] > 0:
                total = total + mix[vertex, colour] + step_sizes[vertex] * income[vertex, colour]
                count = count + 1
            index += 1
        floor = (total - 1) / count / step_sizes[vertex]
        count = 0
        for colour in range(mix.shape[1]):
            if income[vertex, colour] > floor or mix[vertex, colour] > 0:
                scratch[count] = mix[vertex, colour] + step_sizes[vertex] * income[vertex, colour]
                chosen[count] = colour
                count += 1
        threshold = _simplex_threshold(scratch, count)
        index = 0
        for slot in range(count):
            colour = chosen[slot]
            new = scratch[slot] - threshold
            new = new if new > 1e-7 else 0.0
            if new > 0 or mix[vertex, colour] > 0:
                ahead[vertex, colour] = 2 * new - mix[vertex, colour]
                mix[vertex, colour] = new
                moving[vertex, index] = colour
                index += 1
        moving[vertex, index] = BLANK


@inlined
def _simplex_threshold(numbers: Floats, count: int) -> float:
    """Return the t for which max(numbers − t, 0) sums to 1 (Michelot, 1986)."""
    threshold = -np.inf
    above = count + 1
    while True:
        total = 0.0
        now_above = 0
        for slot in range(count):
            is_above = numbers[slot] > threshold
            total = total + numbers[slot] * is_above
            now_above = now_above + is_above
        if now_above >= above:
            return threshold
        threshold = (total - 1) / now_above
        above = now_above


@kernel
def _fractional_value(nets: Nets, mix: Floats, moving: Ints) -> float:
    indptr, members, weights, anchors, _ = nets
    value = 0.0
    for net in range(len(weights)):
        for colour in moving[members[indptr[net]]]:
            if colour == BLANK:
                break
            if anchors[net] == BLANK or anchors[net] == colour:
                least = 1.0
                for pin in range(indptr[net], indptr[net + 1]):
                    least = min(least, mix[members[pin], colour])
                value += weights[net] * least
    return value
