"""Running a job again and again, by a cron expression or an interval."""

import logging
import time
from collections.abc import Callable
from datetime import datetime

from cronsim import CronSim, CronSimError
from dateutil import tz

from ...core.durations import parse_duration
from ...core.errors import HappygraphError, InputError

log = logging.getLogger("happygraph")
SHORTHANDS = {"@hourly": "0 * * * *", "@daily": "0 0 * * *", "@weekly": "0 0 * * 0", "@monthly": "0 0 1 * *"}


class Schedule:
    """An interval starts with a run at once. A cron expression follows the machine's local time."""

    def __init__(self, text: object) -> None:
        self.expression = SHORTHANDS.get(str(text), str(text))
        self.interval = parse_duration(str(text))
        try:
            self.after(time.time(), time.time())
        except (CronSimError, StopIteration):
            raise InputError(
                f"--schedule is {text!r}, but must be a cron expression that comes round, such as '0 3 * * *', "
                "or an interval, such as 15m."
            ) from None

    def after(self, last_start: float | None, now: float) -> float:
        """Return when the next run is due. Runs missed during a long one are skipped, not queued."""
        if self.interval:
            return now if last_start is None else max(last_start + self.interval, now)
        # With its zone, the hour that repeats when clocks go back is not taken for the one before it.
        times = CronSim(self.expression, datetime.fromtimestamp(now, tz.tzlocal()))
        return next(due for due in map(datetime.timestamp, times) if due > now)


def run_on_schedule(schedule: Schedule, run: Callable[[], object]) -> None:
    """Run until interrupted. A failed run is logged, and the next one goes ahead."""
    last_start = None
    while True:
        due = schedule.after(last_start, time.time())
        log.info("Next run at %s.", datetime.fromtimestamp(due).isoformat(" ", "seconds"), extra={"event": "next_run"})
        while (left := due - time.time()) > 0:
            time.sleep(min(left, 30))  # In short naps, so that a suspended machine catches up.
        last_start = time.time()
        try:
            run()
        except HappygraphError as error:
            log.error("%s", error, extra={"event": "failed"})
        except Exception:
            log.exception("The run failed unexpectedly.", extra={"event": "failed"})
