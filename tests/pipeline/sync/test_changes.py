from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from happygraph import Job
from happygraph.core.results import RESULTS
from happygraph.pipeline.solve.run import solve_dataset
from happygraph.pipeline.sync.changes import StoredResults, results_for
from support.graphs import dataset_of, network


class Synced:
    """Nodes 0 and 3 are known, 1 and 2 predicted, and 4 unreached. `stored` is what a sync left on them."""

    def __init__(self, lists=False, **options):
        graph = network([(0, 1), (2, 3)], {0: ["A"], 3: ["B"]} if lists else {0: "A", 3: "B"}, range(5))
        graph.nodes[1]["title"] = "About A"
        self.job = Job(text="title", **options)
        self.dataset = dataset_of(graph, text="title")
        self.by_node = solve_dataset(self.dataset, self.job).by_node
        written = results_for(self.by_node, np.arange(5), self.job.in_place) | {"job": ["job"] * 4 + [None]}
        written["predicted_at"] = [None, True, True, None, None]
        self.stored = {result: written.get(result) or [None] * 5 for result in (*RESULTS, "emptied")}

    def plan(self):
        plan = StoredResults(SimpleNamespace(stored=self.stored), self.dataset, self.job).plan(self.by_node)
        return plan.write.tolist(), plan.clear.tolist(), plan.overturned


@pytest.mark.parametrize("in_place", [False, True])
@pytest.mark.parametrize("lists", [False, True])
def test_the_first_run_writes_every_node_with_a_value_and_the_second_none(lists, in_place):
    synced = Synced(lists, in_place=in_place)
    assert synced.plan() == ([], [], 0)
    synced.stored = {result: [None] * 5 for result in synced.stored}
    assert synced.plan() == ([0, 1, 2, 3], [], 0)


@pytest.mark.parametrize(
    ("result", "drift", "rewritten"),
    [("confidence", 0.015, []), ("confidence", 0.025, [1]), ("happiness", 0.004, []), ("happiness", 0.006, [1])],
)
def test_a_score_is_rewritten_only_beyond_its_tolerance(result, drift, rewritten):
    synced = Synced()
    synced.stored[result][1] -= drift
    assert synced.plan() == (rewritten, [], 0)


@pytest.mark.parametrize(
    ("result", "stale", "overturned"),
    [
        ("predicted", "B", 1),
        ("predicted", "no longer known", 1),
        ("predicted", ["A"], 1),
        ("confidence", "high", 0),
        ("confirmed", [], 0),
        ("happy", False, 0),
        ("filled", "A", 0),
        ("predicted_new", ["A"], 0),
    ],
)
def test_any_stale_result_gets_its_node_rewritten(result, stale, overturned):
    synced = Synced()
    synced.stored[result][1] = stale
    assert synced.plan() == ([1], [], overturned)


def test_only_a_list_s_best_value_can_be_overturned():
    synced = Synced(lists=True)
    synced.stored["predicted"][1] = ["A", "gone"]
    synced.stored["predicted"][2] = ["A", "B"]
    assert synced.plan() == ([1, 2], [], 1)


def test_a_node_that_lost_its_prediction_is_cleared():
    synced = Synced()
    synced.by_node = replace(synced.by_node, ranked=np.where(np.arange(5)[:, None] == 2, -1, synced.by_node.ranked))
    assert synced.plan() == ([], [2], 1)
