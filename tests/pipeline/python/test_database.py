import re
from datetime import timedelta

import pytest

import happygraph
from support.commands import ROOT

EXPORT = ROOT / "examples/savedrecs.txt"


def test_from_an_export_to_results_and_back(db):
    loaded = happygraph.load(db.driver, EXPORT)
    before = db.export()
    assert (loaded.label, loaded.job.text) == ("Paper", ("title", "abstract"))
    assert happygraph.status(db.driver, max_age=timedelta(hours=1)).problems
    result = happygraph.sync(db.driver, loaded.job)
    node, values = next(iter(result.predictions.items()))
    assert [each.value for each in happygraph.explain(db.driver, node, job=loaded.job).candidates] == values
    assert happygraph.evaluate(db.driver, job=loaded.job, algorithms="growth", split_by="year").split
    found = happygraph.status(db.driver, loaded.job, max_age=timedelta(hours=1))
    assert (found.problems, found.runs[0]["predicted"]) == ([], result.predicted)
    assert happygraph.clear(db.driver, found.jobs[0]["name"]).cleared == result.changes.written
    assert db.export() == before
    with pytest.raises(happygraph.InputError, match="Check label=, where= and node_query="):
        happygraph.sync(db.driver, happygraph.Job(label="Paper", property="keywords", where="false"))


def test_the_examples_of_the_python_page_run(db, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    names = {}
    for example in re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL):
        exec(example, names)
    assert names["cleared"].cleared == names["synced"].changes.written > 0
