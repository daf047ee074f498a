"""The keyword arguments of the Python functions, spelt out so that editors complete them.

`Options` and `FileOptions` declare and check them. A test keeps the two lists the same.
"""

import os
from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import wraps
from typing import Any, Literal, ParamSpec, TypedDict, TypeVar

from ...core.errors import HappygraphError
from ...core.flags import named_for_python
from ..options import FileOptions, Options, described

Parameters = ParamSpec("Parameters")
Answer = TypeVar("Answer")
Function = TypeVar("Function", bound=Callable[..., Any])


class _ExportArguments(TypedDict, total=False):
    format: str | None
    encoding: str | None
    skip_broken: bool
    decisions: str | os.PathLike[str] | None


class FileArguments(_ExportArguments, total=False):
    nodes: Any  # A data frame, an array of values, or a path.
    id: str | None
    source: str | None
    target: str | None
    cites: str | None
    weight: str | None
    separator: str | None
    missing: Any


class CompleteArguments(_ExportArguments, total=False):
    top: int
    min_confidence: float | None
    new_values: bool
    balanced: bool
    thesaurus: str | os.PathLike[str] | None
    vocabulary: str | os.PathLike[str] | None
    exclude: Any
    exclude_from: str | os.PathLike[str] | None


class Arguments(FileArguments, CompleteArguments, total=False):
    text: str | Sequence[str]
    features: str | Sequence[str]
    exact_values: bool
    algorithm: str
    objective: Literal["mhv", "mhe", "soft", "hard"] | None
    rho: float
    q: int
    time_limit: float | None
    work_limit: float | None
    seed: int


def documents(options: type) -> Callable[[Function], Function]:
    """Add these keyword arguments to a function's docstring, in the words of the command's help."""
    specs = [spec for spec in (*fields(Options), *fields(FileOptions)) if spec.name in options.__annotations__]

    def decorate(function: Function) -> Function:
        function.__doc__ = f"{function.__doc__}\n    Keyword Args:\n{described(specs)}"
        return function

    return decorate


def names_arguments(function: Callable[Parameters, Answer]) -> Callable[Parameters, Answer]:
    @wraps(function)
    def call(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Answer:
        try:
            with named_for_python():
                return function(*args, **kwargs)
        except HappygraphError as error:
            raise error.with_traceback(None)  # In a notebook, our own frames would bury the message.  # noqa: B904

    return call
