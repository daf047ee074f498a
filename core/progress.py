"""Progress, sent as log records so that each front end decides whether to show it."""

import logging

progress_log = logging.getLogger("happygraph.progress")


def progress(stage: str, done: float = 0, total: float | None = None) -> None:
    """Say what is going on now, and how far along it is if that is known."""
    progress_log.debug("%s", stage, extra={"done": done, "total": total})
