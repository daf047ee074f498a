"""Searching for a better colouring of some nets: expansions, then perturbing and expanding again."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from ...core.compiled import Floats, Ints, kernel
from ...core.graph.adjacency import entries_of
from ...core.graph.labels import BLANK
from .budget import Meter
from .expansion import ExpansionNetwork
from .nets import Nets, components, happy_nets, restrict

LOCAL_FROM = 8_000  # Members. Below this, cutting everything is quicker than carving out a region.
# An expansion's reach: how many times more vertices it looks at than its colour has or is anchored to.
NEARBY = 3
FARTHER = 8
ANYWHERE = 2**40


class LocalSearch:
    """Some nets, with the means to cut all of them or just a region."""

    def __init__(self, nets: Nets, meter: Meter) -> None:
        self.nets = nets
        self.meter = meter

    @cached_property
    def expansion(self) -> ExpansionNetwork:
        return ExpansionNetwork(self.nets, self.meter)

    @cached_property
    def _incidence(self) -> tuple[Ints, Ints]:
        indptr, members, weights, _, vertex_count = self.nets
        arrays = np.ones(len(members), bool), members, indptr
        by_vertex = sparse.csr_array(arrays, shape=(len(weights), vertex_count)).tocsc()
        return by_vertex.indptr.astype(np.int64), by_vertex.indices.astype(np.int32)

    def region(self, seeds: Ints, size: int, most_nets: int = 2**31) -> tuple[Ints, Ints]:
        """Return the seeds and the vertices nearest them, up to `size`, and all nets that these are in."""
        vertices, touched = _ball(self.nets, *self._incidence, seeds.astype(np.int32), int(size), most_nets)
        self.meter.charge(40 * len(touched) + self.nets.vertex_count)
        return vertices, touched

    def expand(
        self, colours: Ints, colour: int, reach: int, largest: bool = False, reanchored: Nets | None = None
    ) -> Ints:
        """Return the best vertices within reach to switch to `colour`."""
        region = self._within(colours, colour, reach)
        if region is None:
            return self.expansion.expand(colours, colour, largest, reanchored)
        vertices, touched = region
        local, _ = restrict(self.nets if reanchored is None else reanchored, colours, vertices, touched)
        return vertices[ExpansionNetwork(local, self.meter).expand(colours[vertices], colour, largest)]

    def _within(self, colours: Ints, colour: int, reach: int) -> tuple[Ints, Ints] | None:
        """Return the region around a colour, or None if cutting everything is about as quick."""
        if len(self.nets.members) < LOCAL_FROM or reach == ANYWHERE:
            return None
        _, pins = entries_of(self.nets.indptr, np.flatnonzero(self.nets.anchors == colour))
        seeds = np.append(self.nets.members[pins], np.flatnonzero(colours == colour))
        size = reach * (len(seeds) + 10)
        # Vertices in few nets are the ones that follow their neighbours into another colour.
        most_nets = int(len(self.nets.members) / len(colours) * (0.6 if reach == NEARBY else 1))
        return self.region(seeds, size, most_nets) if 3 * size < len(colours) else None

    def descend(self, colours: Ints, palette: Ints, reach: int, patience: int = 1) -> Iterator[None]:
        """Expand each colour in turn, in place, until `patience` rounds gain nothing. Yields after each cut.

        Of equally good expansions the largest is taken, which crosses plateaus. A colour gets another
        look only if something within its reach has changed.
        """
        changed_at = np.zeros(len(colours), np.int64)
        order = palette.tolist()
        looked_at = dict.fromkeys(order, -1)
        clock = 0
        value = self.nets.value(colours)
        idle = 0
        while idle < patience:
            for colour in order:
                last_look = looked_at[colour]
                region = self._within(colours, colour, reach) if 0 <= last_look < clock else None
                if last_look == clock or (region and changed_at[region[0]].max(initial=0) <= last_look):
                    continue
                if len(switched := self.expand(colours, colour, reach, largest=True)):
                    clock += 1
                    colours[switched] = colour
                    changed_at[switched] = clock
                looked_at[colour] = clock
                yield
            before = value
            value = self.nets.value(colours)
            idle = 0 if value > before else idle + 1
            order.reverse()

    def perturb(self, colours: Ints, random: np.random.Generator) -> Iterator[None]:
        """For ever: paint a region at a colour boundary, expand again around it, and keep it unless worse."""
        nets = self.nets
        while len(unhappy := np.flatnonzero(~happy_nets(nets, colours))):
            self.meter.charge(len(nets.members))
            for net in random.choice(unhappy, 32):
                seeds = nets.members[nets.indptr[net] : nets.indptr[net + 1]]
                vertices, touched = self.region(seeds[:1], int(2 ** random.uniform(3, 8)))
                local, _ = restrict(nets, colours, vertices, touched)
                colours[vertices] = _recolour(local, colours[vertices], int(nets.anchors[net]), random, self.meter)
                yield


def _recolour(nets: Nets, colours: Ints, wanted: int, random: np.random.Generator, meter: Meter) -> Ints:
    anchors = nets.anchors[nets.anchors != BLANK]
    if not len(anchors):
        return colours
    paint = wanted if wanted != BLANK and random.random() < 0.5 else random.choice(anchors)
    trial = colours.copy()
    expansion = ExpansionNetwork(nets, meter)
    trial[: random.integers(1, len(trial) + 1)] = paint
    rivals = list(dict.fromkeys([*random.permutation(np.unique(colours)), *random.choice(anchors, 4)]))
    for colour in [*(rival for rival in rivals if rival != paint), paint, *rivals[:2]]:
        trial[expansion.expand(trial, colour, largest=random.random() < 0.5)] = colour
    return trial if nets.value(trial) >= nets.value(colours) else colours


def fuse(nets: Nets, current: Ints, offer: Ints, gains: Floats | None = None) -> Ints:
    """Take each connected region in which `offer` differs, unless it is worse there: a simple fusion move.

    `gains` says what each net gains by the whole offer, where that is not plain happiness.
    """
    if gains is None:
        gains = nets.weights * (happy_nets(nets, offer).astype(float) - happy_nets(nets, current))
    differs = current != offer
    changed = nets.keeping(differs[nets.members])
    region = components(changed)
    involved = changed.sizes() > 0
    region_gains = np.bincount(region[changed.members[changed.indptr[:-1][involved]]], gains[involved], len(region))
    return np.where(region_gains[region] >= 0, offer, current)


@kernel
def _ball(nets: Nets, rows: Ints, incident: Ints, seeds: Ints, size: int, most_nets: int) -> tuple[Ints, Ints]:
    indptr, members, weights, _, vertex_count = nets
    inside = np.zeros(vertex_count, np.bool_)
    seen = np.zeros(len(weights), np.bool_)
    vertices = np.empty(vertex_count + 1, np.int32)
    touched = np.empty(len(weights), np.int32)
    count = head = net_count = 0
    for vertex in seeds:
        vertices[count] = vertex
        count += not inside[vertex]
        inside[vertex] = True
    while head < count:
        for net in incident[rows[vertices[head]] : rows[vertices[head] + 1]]:
            if not seen[net]:
                seen[net] = True
                touched[net_count] = net
                net_count += 1
                for other in members[indptr[net] : indptr[net + 1]]:
                    if count < size and not inside[other] and rows[other + 1] - rows[other] <= most_nets:
                        inside[other] = True
                        vertices[count] = other
                        count += 1
        head += 1
    return vertices[:count], touched[:net_count]
