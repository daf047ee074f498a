import doctest
import importlib
import pkgutil

import happygraph

PACKAGES = "cli", "connector", "core", "cypher", "formats", "pipeline", "solvers"


def test_examples_in_docstrings_give_what_they_show():
    names = [f"happygraph.{name}" for name in PACKAGES]
    for name in list(names):
        names += [found.name for found in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 10
    assert not any(result.failed for result in results)


def test_every_public_name_exists():
    assert all(getattr(happygraph, name).__name__ == name for name in happygraph.__all__)
