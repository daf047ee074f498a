"""Fill in missing node attributes from the links, in Neo4j or on a NetworkX graph.

These names are the public API. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .connector.errors import DatabaseError as DatabaseError
    from .connector.errors import JobRunningError as JobRunningError
    from .connector.errors import SafetyStopError as SafetyStopError
    from .core.errors import HappygraphError as HappygraphError
    from .core.errors import InputError as InputError
    from .pipeline.options import Job as Job
    from .pipeline.solve.in_memory import solve as solve
    from .pipeline.solve.result import Result as Result
    from .pipeline.sync.run import sync as sync
    from .solvers.plugins import Problem as Problem

# Each name is imported when first used, so that `happygraph --help` does not wait for Numba.
_HOMES = {
    "DatabaseError": ".connector.errors",
    "HappygraphError": ".core.errors",
    "InputError": ".core.errors",
    "Job": ".pipeline.options",
    "JobRunningError": ".connector.errors",
    "Problem": ".solvers.plugins",
    "Result": ".pipeline.solve.result",
    "SafetyStopError": ".connector.errors",
    "solve": ".pipeline.solve.in_memory",
    "sync": ".pipeline.sync.run",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'happygraph' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
