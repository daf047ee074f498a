"""When a search stops: after so much time, after so much work, or on Ctrl-C."""

import math
import signal
import threading
from types import FrameType
from typing import Any, Self

import numpy as np

from ...core.compiled import Ints, solving_clock

STEPS_A_UNIT = 200_000_000  # Elementary steps in a unit of work: very roughly a second.
STEPS_A_CALL = 6_000  # What the Python around a kernel call costs.


class Meter:
    """Counts one worker's steps. Workers never share a meter, so their order cannot change a result."""

    def __init__(self, stop: Ints) -> None:
        self.stop = stop
        self.steps = 0.0
        self.limit = 0.0

    @property
    def spent(self) -> bool:
        return bool(self.stop[0]) or self.steps >= self.limit

    def charge(self, steps: float) -> None:
        self.steps += steps + STEPS_A_CALL

    def allow(self, steps: float) -> None:
        self.steps = 0.0
        self.limit = steps


class Budget:
    """Kernels poll `stop`, which time and Ctrl-C set. Work is charged only between rounds, so it repeats."""

    def __init__(self, seconds: float | None, work: float | None, interruptible: bool = False) -> None:
        self.stop = np.zeros(1, np.int32)
        self.steps_left = math.inf if work is None else work * STEPS_A_UNIT
        self.repeatable = work is not None
        self.interrupted = False
        self._deadline = math.inf if seconds is None else solving_clock() + seconds
        self._interruptible = interruptible and threading.current_thread() is threading.main_thread()
        self._earlier_handler: Any = None
        self._finished = threading.Event()

    @property
    def spent(self) -> bool:
        return bool(self.stop[0]) or self.steps_left <= 0

    @property
    def seconds_left(self) -> float:
        return max(self._deadline - solving_clock(), 0)

    def __enter__(self) -> Self:
        threading.Thread(target=self._watch_clock, daemon=True).start()
        if self._interruptible:
            self._earlier_handler = signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        self.stop[0] = 1
        self._finished.set()
        if self._interruptible:
            signal.signal(signal.SIGINT, self._earlier_handler)

    def _watch_clock(self) -> None:
        while self.seconds_left and not self._finished.wait(0.02):
            pass
        self.stop[0] = 1

    def _interrupt(self, _signal: int, _frame: FrameType | None) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True
        self.stop[0] = 1
