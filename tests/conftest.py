import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=5_000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))

pytest_plugins = ["support.browser", "support.review", "support.servers"]


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    """No test may find the user's own database or job file."""
    for name in "URI", "USERNAME", "PASSWORD", "DATABASE":
        monkeypatch.delenv(f"NEO4J_{name}", raising=False)
    monkeypatch.chdir(tmp_path)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the database tests, and keep those of one server in one worker."""
    for item in items:
        for server in {"shared_server", "own_server"} & set(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group(server))
            item.add_marker(pytest.mark.neo4j)
