"""Asking one evidence source what it says about a small graph."""

import numpy as np

from happygraph.pipeline.options import Options
from happygraph.pipeline.solve.task import build_task
from happygraph.solvers.predict.blocks import Block
from happygraph.solvers.predict.scopes import Context, Fold
from support.graphs import dataset_of, network


class Asked:
    """Nodes and values go by their own names. `held_out` nodes are known to the run, but not to the fold."""

    def __init__(self, source, graph, held_out=(), **options):
        self.dataset = dataset_of(graph, **options)
        context = Context(build_task(self.dataset, Options(**options)))
        self.applies = source.applies(context)
        if self.applies:
            hidden = np.array([node in held_out for node in self.dataset.ids])
            self.fold = Fold(context, hidden)
            self.source = source.fitter(context)(self.fold)

    def proposals(self, node):
        """Return the scores by value, for each table's name."""
        return {
            scores.source: {self.dataset.values[code]: score for code, score in table[0].tolist() if code >= 0}
            for scores, table in self.source.propose(self._block(node)).items()
        }

    def features(self, node, value):
        candidates = np.array([[self.dataset.values.index(value)]], np.int32)
        described = self.source.describe(self._block(node), candidates)
        return {feature.aspect: float(numbers[0, 0]) for feature, numbers in described.items()}

    def covered(self):
        block = self._block(*self.dataset.ids)
        return {self.dataset.ids[node] for node in np.flatnonzero(self.source.covers(block))}

    def _block(self, *nodes):
        graph = self.dataset.sharded
        return Block(self.fold.tables, graph.excerpt(np.array(list(map(self.dataset.ids.index, nodes)))))


def titled(titles, known, links=()):
    graph = network(links, known, titles)
    graph.add_nodes_from((node, {"title": title}) for node, title in titles.items())
    return graph


def featured(features, known, links=()):
    graph = network(links, known, features)
    graph.add_nodes_from((node, {"x": cell}) for node, cell in features.items())
    return graph


def best(scores):
    return max(scores, key=scores.get)
