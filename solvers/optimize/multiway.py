"""The search for MHV and MHE: shrink, split, then improve and bound each part until they meet."""

from collections.abc import Iterator

import numpy as np

from ...core.compiled import Ints
from ...core.graph.adjacency import Graph
from ...core.graph.labels import BLANK
from ..objectives import Objective
from .budget import Budget, Meter
from .expansion import ExpansionNetwork
from .nets import nets_of, restrict
from .part import Part
from .reductions import Reduced, shrink, split


def search_multiway(
    graph: Graph, objective: Objective, known: Ints, colours: Ints, budget: Budget, seed: int, largest_program: int
) -> Iterator[tuple[float, float]]:
    """Improve `colours` in place. Yields the value and a bound whenever `colours` is up to date."""
    blanks = np.flatnonzero(known == BLANK)
    nets, won = restrict(nets_of(graph, objective), colours, blanks)
    meter = Meter(budget.stop)
    meter.allow(budget.steps_left / 2)
    palette = nets.colours_in_play()
    if len(palette) <= 2:
        first, second = palette[[0, -1]] if len(palette) else colours[[0, 0]]
        sides = np.full(len(blanks), first, np.int32)
        sides[ExpansionNetwork(nets, meter).expand(sides, second)] = second
        if not budget.stop[0]:
            colours[blanks] = sides
            yield won + nets.value(sides), won + nets.value(sides)
        return

    reduced = shrink(Reduced(nets, blanks, won), colours, meter)
    budget.steps_left -= meter.steps
    yield reduced.won + reduced.nets.value(colours[reduced.vertices]), reduced.won + reduced.nets.weights.sum()
    parts = []
    for vertices, _, own in split(reduced.nets):
        if budget.stop[0]:
            return
        nodes = reduced.vertices[vertices]
        parts.append(Part(nodes, own, colours[nodes], budget, seed, largest_program))

    won = reduced.won
    while parts:
        for part in parts:
            if not budget.spent and not part.solved:
                part.run_round()
            colours[part.vertices] = part.palette[part.colours]
        won += sum(part.value for part in parts if part.solved)
        parts = [part for part in parts if not part.solved]
        yield won + sum(part.value for part in parts), won + sum(part.bound for part in parts)
        if budget.spent:
            return
