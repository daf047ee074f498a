"""The keyword arguments of the Python functions, spelt out so that editors complete them.

`Options` and `FileOptions` declare and check them. A test keeps the two lists the same.
"""

import os
import re
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Literal, ParamSpec, TypedDict, TypeVar

from ...core.errors import HappygraphError
from ..options import FileOptions, Job, Login, flag_of, names_of

Parameters = ParamSpec("Parameters")
Answer = TypeVar("Answer")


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


_OTHER_NAMES = "force", "dry_run", "cluster", "hide", "split_by", "max_age", "output", "min_keywords"
_NAMES = {flag_of(name): name for name in (*names_of(Job), *names_of(FileOptions), *names_of(Login), *_OTHER_NAMES)}
_FLAG = re.compile(r"(?<![\w'-])(--[a-z-]+)(?: ('[^']*')| (predict\b|(?<=missing )[\w/?-]+(?=\.)|(?<=prefix )\w+_2))?")


def with_argument_names(text: str) -> str:
    """Reword a message that was written for the command line.

    >>> with_argument_names("Add --separator ';', or raise --time-limit.")
    "Add separator=';', or raise time_limit=."
    """

    def reword(match: re.Match[str]) -> str:
        value = match[2] or (repr(match[3]) if match[3] else "")
        return f"{_NAMES[match[1]]}={value}" if match[1] in _NAMES else match[0]

    return _FLAG.sub(reword, text).replace(", or in happygraph.toml", "")


def names_arguments(function: Callable[Parameters, Answer]) -> Callable[Parameters, Answer]:
    @wraps(function)
    def call(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Answer:
        try:
            return function(*args, **kwargs)
        except HappygraphError as error:
            error.args = (with_argument_names(str(error)),)
            raise error.with_traceback(None)  # In a notebook, our own frames would bury the message.  # noqa: B904

    return call
