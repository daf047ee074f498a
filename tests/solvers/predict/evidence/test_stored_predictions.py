import numpy as np

from happygraph.core.graph.scores import table_of
from happygraph.pipeline.options import Options
from happygraph.pipeline.solve.task import build_task
from happygraph.solvers.predict.blocks import Block, with_predictions
from happygraph.solvers.predict.evidence.stored_predictions import StoredPredictions
from happygraph.solvers.predict.scopes import Context, Fold
from support.graphs import dataset_of, network


def test_a_known_neighbour_has_one_vote_and_a_blank_one_its_confidence():
    dataset = dataset_of(network([(0, 1), (0, 2)], {1: "A", 3: "B"}))
    fold = Fold(Context(build_task(dataset, Options())))
    a, b = map(dataset.values.index, "AB")
    stored = with_predictions(fold.seeds, table_of(np.array([[-1], [b], [b], [-1]]), 0.25))
    block = Block(fold.tables._replace(stored=stored), dataset.sharded.excerpt(np.array([0, 3])))
    [votes] = StoredPredictions().propose(block).values()
    assert votes[0].tolist() == [(a, 1), (b, 0.25)]
    assert StoredPredictions().covers(block).tolist() == [True, False]
