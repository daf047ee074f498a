import numpy as np

from happygraph.pipeline.options import Options
from happygraph.pipeline.solve.task import build_task
from happygraph.solvers.predict.scopes import Context
from support.graphs import dataset_of, homophilous, network


def test_known_nodes_that_are_spread_out_are_no_patches():
    for share in 0.01, 0.1, 0.5, 0.95:
        assert Context(build_task(dataset_of(homophilous(known_share=share)[0]), Options())).patches is None


def test_a_patch_is_held_out_whole():
    path = [(node, node + 1) for node in range(239)]
    dataset = dataset_of(network(path, {node: node // 12 % 2 for node in range(240) if node % 12 < 4}))
    patches = Context(build_task(dataset, Options())).patches
    held_out = [np.array([dataset.ids[node] for node in fold]) for fold in patches.folds]
    assert (sum(map(len, held_out)), patches.is_like_blanks) == (80, True)
    assert all(set(np.unique(nodes // 12, return_counts=True)[1]) == {4} for nodes in held_out)
