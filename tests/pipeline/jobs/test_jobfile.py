from pathlib import Path

import pytest

from happygraph import InputError
from happygraph.pipeline.jobs.jobfile import settings_from_file

TWO_JOBS = """
top = 3
env-file = "secrets/neo4j.env"
[jobs.papers]
label = "Paper"
min-confidence = 0.5
[jobs.people]
label = ["Person", "Guest"]
top = 1
"""


def settings(text, **flags):
    Path("happygraph.toml").write_text(text)
    return settings_from_file(None, flags)


def test_flags_override_a_job_which_overrides_the_shared_keys():
    shared = {"env_file": "secrets/neo4j.env", "name": "papers", "label": "Paper"}
    assert settings(TWO_JOBS, name="papers", min_confidence=0.9) == shared | {"top": 3, "min_confidence": 0.9}
    assert settings(TWO_JOBS, name="people")["top"] == 1


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (TWO_JOBS, {}, "Choose one with --job: papers, people"),
        (TWO_JOBS, {"name": "paper"}, "Did you mean 'papers'"),
        ("[jobs.a]\nlable = 'P'", {}, r"'lable' in \[jobs.a\]. Did you mean 'label'"),
        ("[job.a]\nlabel = 'P'", {}, "Did you mean 'jobs'"),
        ("[jobs.a]\ntop = '5'", {}, "top is '5', but must be a whole number"),
        ("[jobs.a]\nlabel = Paper", {}, "line 2"),
        ("password = 'hunter2'", {}, "does not belong"),
        ("version = 2", {}, "Upgrade"),
    ],
)
def test_mistakes_are_named(text, flags, message):
    with pytest.raises(InputError, match=message):
        settings(text, **flags)


@pytest.mark.parametrize("table", ["[jobs.papers]", ""])
@pytest.mark.parametrize("flags", [{"label": ["Book"]}, {"label": ["Book", "Paper"]}, {"node_query": "RETURN 1"}])
def test_flags_for_other_nodes_take_only_the_connection(table, flags):
    text = f'database = "papers"\n{table}\nlabel = "Paper"\nin-place = true\nschedule = "1h"'
    assert settings(text, **flags) == {"database": "papers", **flags}
    assert settings(text, label=["Paper"])["in_place"]
