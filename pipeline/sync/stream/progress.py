"""How far a streamed sync has come: for the next run, should this one die, and for whoever is watching."""

import json
import logging
import time
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from ....core.durations import describe_duration
from ....core.progress import progress
from ...jobs.records import recorded_options
from ...options import Job

log = logging.getLogger("happygraph")
LOG_SECONDS = 30
OF_ONE_RUN = "planned", "written", "skipped", "excused", "cleared"


@dataclass
class Progress:
    """Kept as JSON on the job's node. All ids below `next_id` are done in the pass `stage`."""

    options: str
    sampled: int  # The known nodes that the model learnt from,
    warnings: list[str]  # and what it found.
    hints: list[str]
    tally: Counter[str]
    model: str = ""  # The run that fitted it.
    stage: int = 0
    next_id: int = 0
    predicted_below: int = 0  # Where the first pass ended.

    def as_json(self) -> str:
        tally = {name: count for name, count in self.tally.items() if name not in OF_ONE_RUN}
        return json.dumps(vars(self) | {"tally": tally})


def options_of(job: Job) -> str:
    return f"{recorded_options(job)} {job.model_memory}"


def stored_progress(record: dict[str, Any], job: Job) -> Progress | None:
    """Return that of a run that died, if it had these options."""
    try:
        found = Progress(**json.loads(record["stream_progress"]))
    except (KeyError, TypeError, ValueError):
        return None
    return replace(found, tally=Counter(found.tally)) if found.options == options_of(job) else None


class Countdown:
    def __init__(self, stage: str, total: int, done: int) -> None:
        self.stage = stage
        self.total = total
        self.done = self._done_before = done
        self._started = self._logged = time.monotonic()
        progress(stage, done, total)

    def advance(self, nodes: int) -> None:
        self.done += nodes
        now = time.monotonic()
        seconds = round((now - self._started) * (self.total - self.done) / (self.done - self._done_before))
        left = f"about {describe_duration(seconds)} left"
        progress(f"{self.stage}, {left}", self.done, self.total)
        if now - self._logged >= LOG_SECONDS:
            self._logged = now
            facts = {"done": self.done, "total": self.total, "seconds_left": seconds}
            counts = f"{self.done:,} of {self.total:,} nodes"
            log.info("%s: %s, %s.", self.stage, counts, left, extra={"event": "progress", "facts": facts})
