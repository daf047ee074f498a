"""An upper bound from the dual of the linear relaxation, by message passing.

For each colour, a net splits its weight among its members. A happy net is paid in full by the shares
for its colour, so no colouring beats the sum over vertices of their best colour's income. That holds
for any split, converged or not. The splits are improved by the primal-dual method of Chambolle and
Pock (2011), whose other half is a fractional colouring that rounds to good starting points.

For SoftMHV and HardMHV a net can be happy without some of its members, and `shares` says what it pays then.
"""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, inlined, kernel
from ...core.graph.adjacency import pointers
from ...core.graph.labels import BLANK
from .nets import Nets
from .shares import least_payment, project, simplex_threshold

MOST_BYTES = 256_000_000  # The state grows with the colours, so they are merged into as many groups as fit.
FEWEST_GROUPS = 6  # Fewer would hide too many conflicts. From here on, memory grows as the graph does.
NOTHING_SPARE = np.zeros((0, 0), np.int16)


class _State(NamedTuple):
    spares: Ints
    starts: Ints  # Where each net's shares begin: colour by colour, or one colour if it is anchored.
    shares: Floats
    income: Floats  # Vertices by colours: the sum of the shares.
    mix: Floats  # Vertices by colours: the fractional colouring.
    ahead: Floats  # The mix, extrapolated by its last step.
    moving: Ints  # Each vertex's colours that are not zero in `ahead`, then BLANK.
    step_sizes: Floats
    share_step: float


def colours_that_fit(nets: Nets) -> int:
    return max(MOST_BYTES // (4 * len(nets.members) + 20 * nets.vertex_count), FEWEST_GROUPS)


class Relaxation:
    """Colours are numbered from 0 to `colour_count`.

    `spares` is nets by colours: how many members but the first may have another colour. A net cannot be happy in a
    colour for which that is negative. `mix_step` lengthens the steps of the mix, and shortens those of the shares.
    """

    def __init__(
        self, nets: Nets, colour_count: int, colours: Ints, spares: Ints = NOTHING_SPARE, mix_step: float = 1.0
    ) -> None:
        self.nets = nets
        sizes = nets.sizes()
        lengths = sizes * np.where(nets.anchors == BLANK, colour_count, 1)
        mix = np.zeros((nets.vertex_count, colour_count), np.float32)
        mix[np.arange(len(mix)), colours] = 1
        moving = np.full((len(mix), colour_count + 1), BLANK, np.int32)
        moving[:, 0] = colours
        load = np.bincount(nets.members, np.repeat(nets.weights, sizes), len(mix))
        shares = np.zeros(lengths.sum(), np.float32)
        steps = mix_step / np.maximum(load, 1e-300)
        self.state = _State(
            spares, pointers(lengths), shares, np.zeros(mix.shape), mix, mix.copy(), moving, steps, 1 / mix_step
        )
        _split_plainly(nets, self.state)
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
        return _fractional_value(self.nets, self.state)

    def rounded(self, random: np.random.Generator) -> Ints:
        """Round with one random race for all vertices, so that alike mixes get the same colour."""
        clocks = random.standard_exponential(self.state.mix.shape[1:], np.float32) + 1e-9
        return np.asarray((self.state.mix / clocks).argmax(axis=1), np.int32)


@inlined
def _spare_of(state: _State, net: int, colour: int) -> int:
    return state.spares[net, colour] if len(state.spares) else 0


@kernel
def _split_plainly(nets: Nets, state: _State) -> None:
    """Start with equal shares, or where members can be spared, with everything on the first."""
    for net in range(len(nets.weights)):
        size = nets.indptr[net + 1] - nets.indptr[net]
        for start in range(state.starts[net], state.starts[net + 1], size):
            colour = (start - state.starts[net]) // size if nets.anchors[net] == BLANK else nets.anchors[net]
            spare = _spare_of(state, net, colour)
            if spare > 0:
                state.shares[start] = 1
            elif spare == 0:
                state.shares[start : start + size] = 1 / size


@kernel
def _recount(nets: Nets, state: _State) -> None:
    indptr, members, weights, anchors, vertex_count = nets
    starts = state.starts
    shares = state.shares
    income = state.income
    income.fill(0)
    ordered = np.empty(vertex_count)
    for net in range(len(weights)):
        size = indptr[net + 1] - indptr[net]
        for start in range(starts[net], starts[net + 1], size):
            colour = (start - starts[net]) // size if anchors[net] == BLANK else anchors[net]
            spare = _spare_of(state, net, colour)
            if spare >= 0:
                scale = weights[net] / least_payment(shares[start:], size, spare, ordered)
                for slot in range(size):
                    income[members[indptr[net] + slot], colour] += scale * shares[start + slot]


@kernel
def _iterate(nets: Nets, state: _State, steps: int, stop: Ints) -> int:
    scratch = np.empty(max(state.mix.shape))
    ordered = np.empty(nets.vertex_count)
    visited = np.empty(state.mix.shape[1], np.int64)
    done = 0
    while done < steps and not stop[0]:
        visited.fill(-1)
        done += _move_shares(nets, state, scratch, ordered, visited)
        _move_mix(state, scratch, visited)
        done += state.mix.size
    return done


@kernel
def _move_shares(nets: Nets, state: _State, scratch: Floats, ordered: Floats, visited: Ints) -> int:
    """Shift each net's shares towards the members that want the colour least."""
    indptr, members, weights, anchors, _ = nets
    _, starts, shares, income, _, ahead, moving, _, share_step = state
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
                spare = _spare_of(state, net, colour)
                if spare < 0:
                    continue
                level = not spare
                for slot in range(size):
                    level &= ahead[members[first + slot], colour] == ahead[members[first], colour]
                if level:
                    continue
                for slot in range(size):
                    scratch[slot] = shares[start + slot] - share_step * ahead[members[first + slot], colour]
                project(scratch, size, spare, ordered)
                for slot in range(size):
                    share = np.float32(scratch[slot])
                    income[members[first + slot], colour] += weights[net] * (share - shares[start + slot])
                    shares[start + slot] = share
                steps += 2 * size
    return 2 * steps + len(members)


@kernel
def _move_mix(state: _State, scratch: Floats, chosen: Ints) -> None:
    """Shift each vertex's mix towards the colours that pay it most."""
    _, _, _, income, mix, ahead, moving, step_sizes, _ = state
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
        threshold = simplex_threshold(scratch, count)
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


@kernel
def _fractional_value(nets: Nets, state: _State) -> float:
    indptr, members, weights, anchors, _ = nets
    value = 0.0
    for net in range(len(weights)):
        for colour in state.moving[members[indptr[net]]]:
            if colour == BLANK:
                break
            spare = _spare_of(state, net, colour)
            if spare >= 0 and (anchors[net] == BLANK or anchors[net] == colour):
                value += weights[net] * _happy_part(members[indptr[net] : indptr[net + 1]], spare, state.mix, colour)
    return value


@inlined
def _happy_part(members: Ints, spare: int, mix: Floats, colour: int) -> float:
    """Return the largest part of the first member's colour that enough of the others share with it on average."""
    part = float(mix[members[0], colour])
    while True:
        short = 0
        total = 0.0
        for member in members[1:]:
            if mix[member, colour] < part:
                short += 1
                total += mix[member, colour]
        if short <= spare or total / (short - spare) >= part:
            return part
        part = total / (short - spare)
