"""Threads that work on behalf of their caller, and what they may share."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from typing import Any, Generic, ParamSpec, TypeVar

Parameters = ParamSpec("Parameters")
Answer = TypeVar("Answer")


class Threads(ThreadPoolExecutor):
    """Each call sees its caller's context variables, such as how messages name options."""

    def submit(
        self, function: Callable[Parameters, Answer], /, *args: Parameters.args, **kwargs: Parameters.kwargs
    ) -> Future[Answer]:
        context = copy_context()
        return super().submit(lambda: context.run(function, *args, **kwargs))


class shared_property(Generic[Answer]):
    """A property that the first thread to ask works out, while any others wait for it.

    `functools.cached_property` has one lock for all instances in Python 3.11, and none after that.
    """

    def __init__(self, work_out: Callable[[Any], Answer]) -> None:
        self.work_out = work_out
        self.name = work_out.__name__

    def __get__(self, instance: object, _owner: type | None = None) -> Answer:
        own = vars(instance)
        with own.setdefault(f"_lock_of_{self.name}", threading.Lock()):
            if self.name not in own:
                own[self.name] = self.work_out(instance)
        answer: Answer = own[self.name]
        return answer
