"""How a message names an option: as a flag of the command, or as an argument in Python."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_in_python = ContextVar("in_python", default=False)


@contextmanager
def named_for_python() -> Iterator[None]:
    token = _in_python.set(True)
    try:
        yield
    finally:
        _in_python.reset(token)


def flag_of(name: str) -> str:
    return "--job" if name == "name" else "--" + name.replace("_", "-")


def flag(name: str, value: object = None) -> str:
    """Return an option, and a value for it, as the one who will read the message would write them.

    >>> flag("time_limit"), flag("separator", ";")
    ('--time-limit', "--separator ';'")
    >>> with named_for_python():
    ...     flag("time_limit"), flag("separator", ";")
    ('time_limit=', "separator=';'")
    """
    if _in_python.get():
        return f"{name}=" if value is None else f"{name}={value!r}"
    if value is None:
        return flag_of(name)
    word = "','" if value == "," else shlex.quote(str(value))  # Bare, it would pass for the sentence's own.
    return f"{flag_of(name)} {word}"
