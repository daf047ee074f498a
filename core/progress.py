"""Progress, sent as log records so that each front end decides whether to show it."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

progress_log = logging.getLogger("happygraph.progress")
_is_muted = ContextVar("is_muted", default=False)


def progress(stage: str, done: float = 0, total: float | None = None) -> None:
    """Say what is going on now, and how far along it is if that is known."""
    if not _is_muted.get():
        progress_log.debug("%s", stage, extra={"done": done, "total": total})


def progress_aside(note: str) -> None:
    """Say what holds up the present stage, or with an empty note that nothing does."""
    progress_log.debug("%s", note, extra={"aside": True})


@contextmanager
def muted_progress() -> Iterator[None]:
    """For work that is a small part of what the caller reports on."""
    token = _is_muted.set(True)
    try:
        yield
    finally:
        _is_muted.reset(token)
