import importlib
import inspect
import pkgutil
from pathlib import Path

import numpy as np
import pytest

from happygraph.core.graph.scores import table_of
from happygraph.pipeline.options import Options
from happygraph.pipeline.solve.task import build_task
from happygraph.solvers.predict import candidates, evidence
from happygraph.solvers.predict.evidence.source import Feature, Scores, Source
from happygraph.solvers.predict.scopes import Context, Fold
from support.graphs import dataset_of, network


def test_every_source_is_listed_and_has_tests_of_its_own():
    names = [module.name for module in pkgutil.iter_modules(evidence.__path__) if not module.name.endswith("source")]
    modules = [importlib.import_module(f"{evidence.__name__}.{name}") for name in names]
    defined = {
        found
        for module in modules
        for _, found in inspect.getmembers(module, inspect.isclass)
        if issubclass(found, Source) and found.__module__ == module.__name__
    }
    assert defined == {*evidence.SOURCES, *evidence.LATER_SOURCES}
    assert [name for name in names if not (Path(__file__).parent / f"evidence/test_{name}.py").exists()] == []


def test_a_listed_source_gives_candidates_and_the_features_that_it_declares():
    class Hunch(Source):
        def covers(self, block):
            return np.array([True, False, False])

        def propose(self, block):
            return {Scores("hunch", share=0.5, amount=2.0, unit=3): table_of(np.array([[1, 0]]), np.array([[3, 1]]))}

        def describe(self, block, candidates):
            return {Feature("hunch", "code"): candidates}

    class Elsewhere(Source):
        applies = classmethod(lambda *_: False)
        propose = None

    task = build_task(dataset_of(network([], {1: "A", 2: "B"}, [0])), Options())
    fold = Fold(Context(task))
    found = candidates.evidence_fitter(fold.context, [Hunch, Elsewhere])(fold)
    block = found.block_of(fold.tables, task.sharded.excerpt(np.arange(3)))
    codes, features, declared = found.candidates(block)
    assert (block.nodes.tolist(), codes.tolist()) == ([0], [[1, 0]])
    assert [(feature.aspect, feature.prior) for feature in declared] == [("code", 0), ("share", 0.5), ("amount", 2)]
    assert features[:, 0] == pytest.approx(np.array([[1, 0], [0.75, 0.25], np.log([2, 4 / 3])]))
