"""Timing and memory, each in a process of its own so that one measurement cannot colour the next."""

import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple, TypeVar

Answer = TypeVar("Answer")


class Measured(NamedTuple):
    seconds: float
    gigabytes: float
    quality: Any

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.gigabytes:.2f} GB"


def timed(work: Callable[[], Answer]) -> tuple[float, Answer]:
    started = time.perf_counter()
    answer = work()
    return time.perf_counter() - started, answer


def median_time(work: Callable[[], Answer], repeats: int) -> tuple[float, Answer]:
    runs = [timed(work) for _ in range(repeats)]
    return statistics.median(seconds for seconds, _ in runs), runs[-1][1]


def median_of(runs: list[Measured]) -> Measured:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def peak_gigabytes(usage: resource.struct_rusage) -> float:
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def _with_peak(work: Callable[..., tuple[float, Any]], arguments: tuple[Any, ...]) -> Measured:
    seconds, quality = work(*arguments)
    return Measured(seconds, peak_gigabytes(resource.getrusage(resource.RUSAGE_SELF)), quality)


def isolated(work: Callable[..., tuple[float, Any]], *arguments: Any, repeats: int = 1) -> Measured:
    """Return the run of median time. `work` gives its own seconds and a figure of quality."""
    runs = []
    for _ in range(repeats):
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
            runs.append(pool.submit(_with_peak, work, arguments).result())
    return median_of(runs)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(title: str, *header: str) -> None:
    print(f"\n### {title}\n")
    row(*header)
    row(*["---"] * len(header))
