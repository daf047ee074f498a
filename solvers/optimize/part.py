"""One connected part of an MHV or MHE problem: its best colouring so far, and its bound."""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from ...core.compiled import Ints, in_parallel
from ...core.graph.labels import BLANK
from ..objectives import TOLERANCE
from .budget import STEPS_A_UNIT, Budget, Meter
from .colour_groups import anchored_to_groups, balanced_groups
from .even_split import even_split_bound
from .integer import rewards_of, solve_program
from .moves import ANYWHERE, FARTHER, NEARBY, LocalSearch, fuse
from .nets import Nets
from .relaxation import Relaxation, colours_that_fit

ROUNDINGS = 3
CHEAP_TO_CUT = 10_000_000  # Members × colours for which a round of cuts over everything takes under a second.
CONVERGED = 1e-6  # The share of the bound that the relaxation may still be short of.
GROWTH = 1.4
LONGEST_ROUND = STEPS_A_UNIT / 2
SIDE_BY_SIDE_FROM = 2_000_000  # Steps. Shorter rounds are mostly Python, which threads do not speed up.


def whole_bound(bound: float) -> float:
    """Round a bound down for whole weights, leaving room for the rounding errors in it."""
    return float(math.floor(bound + 1e-5 + 1e-12 * abs(bound))) if math.isfinite(bound) else bound


class Part:
    """Searching and tightening share no state, so they run side by side. Each round then joins their finds."""

    def __init__(
        self, vertices: Ints, nets: Nets, colours: Ints, budget: Budget, seed: int, largest_program: int
    ) -> None:
        self.vertices = vertices
        self.budget = budget
        self.largest_program = largest_program
        self.palette = nets.colours_in_play() if (nets.anchors != BLANK).any() else colours[:1]
        numbers = np.zeros(max(self.palette.max(), colours.max()) + 2, np.int32)
        numbers[self.palette] = np.arange(len(self.palette))
        numbers[BLANK] = BLANK
        # Colours that no anchor has merge into the first one, which can only make nets happy.
        self.nets = nets._replace(anchors=numbers[nets.anchors])
        self.colours = numbers[colours]
        self.value = self.nets.value(self.colours)
        self.bound = float(nets.weights.sum())
        self.whole = bool((nets.weights % 1 == 0).all())
        self.search_meter = Meter(budget.stop)
        self.bound_meter = Meter(budget.stop)
        self._steps = 5.0 * len(nets.members) * len(self.palette) + 30_000
        self._random = np.random.default_rng(seed).spawn(2)
        self._settled = self.colours.copy()
        self._offers = list[Ints]()
        self._searching = self._search()
        self._tightening = self._tighten()

    @property
    def solved(self) -> bool:
        return self.bound <= self.value * (1 if self.whole else 1 + TOLERANCE)

    def run_round(self) -> None:
        steps = min(self._steps, LONGEST_ROUND, self.budget.steps_left)
        if steps < SIDE_BY_SIDE_FROM:
            _advance(self._searching, self.search_meter, steps)
            self._settle()
            _advance(self._tightening, self.bound_meter, steps)
        else:
            sides = (self._searching, self.search_meter), (self._tightening, self.bound_meter)
            in_parallel(lambda side: _advance(*side, steps), sides)
        self._settle()
        self.budget.steps_left -= max(self.search_meter.steps, self.bound_meter.steps, steps)
        self._steps *= GROWTH

    def _settle(self) -> None:
        for offer in self._offers:
            self.colours[:] = fuse(self.nets, self.colours, offer)
        self._offers.clear()
        self._settled = self.colours.copy()
        self.value = self.nets.value(self.colours)

    def _search(self) -> Iterator[None]:
        local_search = LocalSearch(self.nets, self.search_meter)
        everything = np.arange(len(self.palette))
        yield from local_search.descend(self.colours, everything, NEARBY, patience=2)
        if len(self.nets.members) * len(everything) < CHEAP_TO_CUT:
            yield from local_search.descend(self.colours, everything, ANYWHERE, patience=2)
        random = self._random[0]
        perturbing = local_search.perturb(self.colours, random)
        # Each turn descends more widely, or from another start. Perturbing gets a step between any two cuts.
        for turn in count():
            trial = self.colours.copy()
            order = random.permutation(everything)
            if turn % 2:
                trial[:] = order[-1]
            for _ in local_search.descend(trial, order, ANYWHERE if turn else FARTHER):
                yield
                next(perturbing, None)
            self.colours[:] = fuse(self.nets, self.colours, trial)
            yield

    def _tighten(self) -> Iterator[None]:
        meter = self.bound_meter
        if colours_that_fit(self.nets) < len(self.palette):
            yield from self._tighten_by_groups()
            return
        relaxation = Relaxation(self.nets, len(self.palette), self._settled)
        stalled = 0
        everything = np.arange(len(self.palette))
        while stalled < 2:
            meter.charge(relaxation.improve(meter.limit - meter.steps, meter.stop))
            bound = relaxation.bound()
            reachable = relaxation.fractional_value()
            self._lower(bound)
            if reachable > self.value - (bound - self.value):  # Near enough to converged to be worth rounding.
                self._offers += [relaxation.rounded(self._random[1]) for _ in range(ROUNDINGS)]
            if reachable > self.value:
                offer = relaxation.rounded(self._random[1])
                yield from LocalSearch(self.nets, meter).descend(offer, everything, NEARBY)
                self._offers.append(offer)
            # The relaxation alone can prove no more once its own value is as high as the bound.
            stalled += reachable >= self.bound - CONVERGED * bound
            yield
        self._branch(relaxation)

    def _tighten_by_groups(self) -> Iterator[None]:
        """Relax with the colours merged into as many groups as fit in memory."""
        nets, meter = self.nets, self.bound_meter
        self._lower(even_split_bound(nets))
        anchored = nets.anchors != BLANK
        weights = np.bincount(nets.anchors[anchored], nets.weights[anchored], len(self.palette)).astype(float)
        groups = balanced_groups(weights, colours_that_fit(nets))
        relaxation = Relaxation(anchored_to_groups(nets, groups), int(groups.max()) + 1, groups[self._settled])
        while True:
            meter.charge(relaxation.improve(meter.limit - meter.steps, meter.stop))
            self._lower(relaxation.bound())
            if meter.stop[0] or relaxation.fractional_value() >= self.bound * (1 - CONVERGED):
                return
            yield

    def _branch(self, relaxation: Relaxation) -> None:
        """Hand HiGHS the choices that the relaxation cannot rule out of a colouring as good as ours."""
        allowed = relaxation.regrets() <= relaxation.bound() - self.value + TOLERANCE * self.bound
        allowed[np.arange(len(allowed)), self._settled] = True
        rewards = rewards_of(self.nets, allowed)
        if len(rewards.members) <= self.largest_program:
            offer, bound = solve_program(rewards, allowed, self._settled, self.budget, self.bound_meter)
            self._offers.append(offer)
            self._lower(bound)

    def _lower(self, bound: float) -> None:
        self.bound = min(self.bound, whole_bound(bound) if self.whole else bound)


def _advance(work: Iterator[None], meter: Meter, steps: float) -> None:
    meter.allow(steps)
    for _ in work:
        if meter.spent:
            return
