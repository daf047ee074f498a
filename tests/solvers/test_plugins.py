import re

import pytest

from happygraph import InputError, solve
from support.commands import ROOT
from support.graphs import network

GRAPH = network([(0, "a", 1), (0, "b", 3), (8, 9, 1)], {"a": "A", "b": "B"})


@pytest.fixture
def install(tmp_path, monkeypatch):
    def installed(module, source):
        (tmp_path / f"{module}.py").write_text(source)
        (info := tmp_path / f"{module}-1.0.dist-info").mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[happygraph.algorithms]\nvote = {module}:vote\n")
        monkeypatch.syspath_prepend(tmp_path)

    return installed


def test_the_documented_algorithm_can_be_added(install):
    install("documented", re.search(r"```python\n(.*?)```", (ROOT / "docs/plugins.md").read_text(), re.DOTALL)[1])
    result = solve(GRAPH, algorithm="vote", objective="mhe", weight="weight")
    assert (result.predictions, result.value, result.unreached) == ({0: "B"}, 4, 2)


def test_an_added_algorithm_cannot_invent_values(install):
    install("inventive", "def vote(problem):\n    return problem.known + 7")
    with pytest.raises(InputError, match="must return one code a node"):
        solve(GRAPH, algorithm="vote")
