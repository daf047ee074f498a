"""Fill in missing node attributes from the links, in Neo4j or on a graph in memory or in files.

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
    from .pipeline.jobs.clear import Cleared as Cleared
    from .pipeline.jobs.decide import Decisions as Decisions
    from .pipeline.model.suggest import Suggestion as Suggestion
    from .pipeline.options import Job as Job
    from .pipeline.python.analysis import evaluate as evaluate
    from .pipeline.python.analysis import explain as explain
    from .pipeline.python.analysis import solve as solve
    from .pipeline.python.complete import complete as complete
    from .pipeline.python.database import Loaded as Loaded
    from .pipeline.python.database import Status as Status
    from .pipeline.python.database import accept as accept
    from .pipeline.python.database import clear as clear
    from .pipeline.python.database import load as load
    from .pipeline.python.database import reject as reject
    from .pipeline.python.database import status as status
    from .pipeline.python.database import sync as sync
    from .pipeline.python.model import Model as Model
    from .pipeline.python.model import fit as fit
    from .pipeline.python.result import Result as Result
    from .pipeline.solve.accuracy import Accuracy as Accuracy
    from .pipeline.solve.evaluate import Evaluation as Evaluation
    from .pipeline.solve.evaluate import Score as Score
    from .pipeline.solve.evaluate import ValueScore as ValueScore
    from .pipeline.solve.explain import Candidate as Candidate
    from .pipeline.solve.explain import Contributor as Contributor
    from .pipeline.solve.explain import Explanation as Explanation
    from .pipeline.solve.figures import Changes as Changes
    from .pipeline.solve.figures import Copy as Copy
    from .solvers.plugins import Problem as Problem

# Each name is imported when first used, so that `happygraph --help` does not wait for Numba.
_HOMES = {
    "Accuracy": ".pipeline.solve.accuracy",
    "Candidate": ".pipeline.solve.explain",
    "Changes": ".pipeline.solve.figures",
    "Cleared": ".pipeline.jobs.clear",
    "Contributor": ".pipeline.solve.explain",
    "Copy": ".pipeline.solve.figures",
    "DatabaseError": ".connector.errors",
    "Decisions": ".pipeline.jobs.decide",
    "Evaluation": ".pipeline.solve.evaluate",
    "Explanation": ".pipeline.solve.explain",
    "HappygraphError": ".core.errors",
    "InputError": ".core.errors",
    "Job": ".pipeline.options",
    "JobRunningError": ".connector.errors",
    "Loaded": ".pipeline.python.database",
    "Model": ".pipeline.python.model",
    "Problem": ".solvers.plugins",
    "Result": ".pipeline.python.result",
    "SafetyStopError": ".connector.errors",
    "Score": ".pipeline.solve.evaluate",
    "Status": ".pipeline.python.database",
    "Suggestion": ".pipeline.model.suggest",
    "ValueScore": ".pipeline.solve.evaluate",
    "accept": ".pipeline.python.database",
    "clear": ".pipeline.python.database",
    "complete": ".pipeline.python.complete",
    "evaluate": ".pipeline.python.analysis",
    "explain": ".pipeline.python.analysis",
    "fit": ".pipeline.python.model",
    "load": ".pipeline.python.database",
    "reject": ".pipeline.python.database",
    "solve": ".pipeline.python.analysis",
    "status": ".pipeline.python.database",
    "sync": ".pipeline.python.database",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'happygraph' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
