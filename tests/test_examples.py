import doctest
import importlib
import inspect
import pkgutil
import re
import typing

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


def test_every_public_parameter_is_documented():
    functions = [each for name in happygraph.__all__ if inspect.isfunction(each := getattr(happygraph, name))]
    for kind in happygraph.Model, happygraph.Result:
        functions += [each for name, each in inspect.getmembers(kind, inspect.isfunction) if not name.startswith("_")]
    for function in *functions, happygraph.Job:
        names = []
        for name, parameter in inspect.signature(function).parameters.items():
            is_options = parameter.kind is parameter.VAR_KEYWORD
            names += typing.get_args(parameter.annotation)[0].__annotations__ if is_options else [name]
        documented = re.findall(r"(?m)^ +(\w+): \S", function.__doc__)
        assert sorted(documented) == sorted(set(names) - {"self"}), function
