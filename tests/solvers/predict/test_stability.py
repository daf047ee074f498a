"""What must not change a prediction, and what changes one only on purpose."""

import hashlib
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from happygraph import solve
from happygraph.solvers.predict.revision import PREDICTOR_REVISION
from support.graphs import homophilous, network, papers_of_one_field, papers_with_own_phrases


@pytest.fixture
def narrow_tables(monkeypatch):
    monkeypatch.setattr("happygraph.solvers.predict.effort.STEP_BUDGET", 1)
    monkeypatch.setattr("happygraph.solvers.predict.effort.LONGEST_WHOLE_LIST", 1)


@settings(max_examples=30)
@given(
    seed=st.integers(0, 10**6), length=st.sampled_from([0, 2, 20]), algorithm=st.sampled_from(["predict", "community"])
)
def test_renaming_the_values_changes_no_prediction(narrow_tables, seed, length, algorithm):
    dice = random.Random(seed)
    names = [f"value {number:02}" for number in range(60 if length else 5)]
    renamed = dict(zip(names, dice.sample(names, len(names)), strict=True))

    def rename(cell):
        return [renamed[name] for name in cell] if length else renamed[cell]

    links = list(nx.gnm_random_graph(40, 60, seed).edges)
    known = {node: dice.sample(names, length) if length else dice.choice(names) for node in range(20)}
    before = solve(network(links, known), top=2, algorithm=algorithm)
    after = solve(network(links, {node: rename(cell) for node, cell in known.items()}), top=2, algorithm=algorithm)
    assert after.predictions == {node: rename(cell) for node, cell in before.predictions.items()} != {}
    assert after.confidence == before.confidence


@pytest.mark.parametrize("start", ["a", "z"])
def test_a_long_list_on_a_narrow_table_keeps_the_value_that_it_shares(narrow_tables, start):
    known = {node: [f"{start} {node % 10}", *(f"m {node} {each}" for each in range(20))] for node in range(10, 60)}
    result = solve(
        network([(node % 10, node) for node in known] + [(node, node + 10) for node in range(10, 50)], known), top=1
    )
    assert result.predictions == {node: [f"{start} {node}"] for node in range(10)}


PINNED = {
    3: {"topics": ("21a16aa8", 0.812), "phrases": ("6a5030eb", 0.9943), "balanced": ("53413c79", 0.5640)},
}


@pytest.mark.parametrize("scene", ["topics", "phrases", "balanced"])
def test_predictions_change_only_with_the_predictor_s_revision(scene):
    """If this fails on purpose, raise PREDICTOR_REVISION and add its figures, or users' syncs will stop."""
    graph, options = {
        "topics": (homophilous()[0], {}),
        "phrases": (papers_with_own_phrases(200)[0], {"text": "title", "new_values": True, "top": 2}),
        "balanced": (papers_of_one_field()[0], {"text": "title", "new_values": True, "balanced": True}),
    }[scene]
    result = solve(graph, **options)
    # Sorted, and with a tolerance, because processors round differently.
    values = sorted((node, sorted(np.atleast_1d(own).tolist())) for node, own in result.predictions.items())
    digest, confidence = PINNED[PREDICTOR_REVISION][scene]
    found = hashlib.sha256(repr(values).encode()).hexdigest()[:8], np.hstack(list(result.confidence.values())).mean()
    assert found == (digest, pytest.approx(confidence, abs=1e-3))
