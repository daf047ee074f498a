"""The happiness of the nodes that a quick sync takes, and of their neighbours."""

import numpy as np

from ...connector.read.surroundings import Surrounded
from ...connector.write.results import Rescored
from ...core.compiled import Floats, Ints
from ...core.graph.adjacency import Graph, build_graph
from ...core.graph.coding import ValueCoder
from ...solvers.objectives import Agreement, agreement
from ..model.parts import PartResults, PredictedOutside
from .changes import has_moved


class Happiness:
    """Nodes are numbered as in the part's dataset, and after those as in `around`."""

    def __init__(self, around: Surrounded, part: PartResults, predicted: PredictedOutside, coder: ValueCoder) -> None:
        raw = around.pulled.raw
        objective = part.task.objective
        own = len(raw.ids)
        beyond = coder.known(around.beyond["value"]).filled_with(coder.ranked(around.beyond["predicted"]))
        labels = (
            part.dataset.known.filled_with(part.ranked)
            .followed_by(coder.known(around.border["value"]).filled_with(predicted.ranked))
            .followed_by(beyond)
        )._replace(value_count=len(coder.values))
        numbers = np.arange(len(labels.indptr) - 1)
        numbers[part.dataset.source_rows] = np.arange(own)

        def scored(sources: Ints, targets: Ints, weights: Floats | None) -> tuple[Graph, Agreement]:
            graph = build_graph(len(numbers), numbers[sources], numbers[targets], weights)
            return graph, agreement(graph, labels)

        graph, tally = scored(raw.sources, raw.targets, raw.weights)
        self.link_count = graph.link_count
        self.of_own = tally.happiness()[:own]
        self.is_own_happy = tally.happy(graph, objective)[:own]
        self.value = tally.value(graph, objective) if objective.counts_links else float(self.is_own_happy.sum())

        graph, tally = scored(*around.border_links)
        border = slice(own, own + len(around.border_ids))
        scores = Rescored(around.border_ids, tally.happiness()[border], tally.happy(graph, objective)[border])
        self.rescored = scores.only(has_moved(around.border, scores) & around.is_rescored)
