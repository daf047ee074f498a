"""How loops are compiled, cached and shared between cores."""

import logging
import os
import time
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, event
from numba.extending import intrinsic
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from .progress import progress_aside
from .source_digest import source_digest
from .threads import Threads

Ints = NDArray[np.signedinteger[Any]]
Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Answer = TypeVar("Answer")

CORES = min(8, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
WORK_WORTH_A_THREAD = 200_000
WORTH_ANNOUNCING = 0.8  # Seconds of compiling.


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. Kernels release the GIL, so threads run them in parallel."""
    # Numba names its cache after the function, and checks only that one file. Helpers and constants lie in others.
    function.__qualname__ += f"_{source_digest(function.__module__)}"
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:  # Neither the install nor the user's cache folder is writable.
        return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """Compile a helper of a few lines into each kernel that calls it. It must not allocate.

    Without reference counting, handing it a tuple of arrays costs nothing.
    """
    return cast(Function, numba.njit(forceinline=True, _nrt=False, error_model="numpy")(function))


def _prefetch(_typing: Any, array: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        view = context.make_array(array)(context, builder, arguments[0])
        index = context.cast(builder, arguments[1], row, numba.intp)
        offset = builder.mul(index, builder.extract_value(view.strides, 0))
        address = cgutils.pointer_add(builder, view.data, offset, cgutils.voidptr_t)
        word = ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        hint = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(hint, [address, word(0), word(3), word(1)])

    return numba.void(array, row), generate


# Starts loading `array[row]`. Neighbours lie anywhere in memory, and waiting for them is most of a pass.
prefetch: Callable[[NDArray[Any], int], None] = intrinsic(_prefetch)


def in_parallel(function: Callable[[Item], Answer], items: Iterable[Item]) -> list[Answer]:
    """Map over `items` on all cores, keeping their order."""
    items = list(items)
    if len(items) == 1:
        return [function(items[0])]
    with Threads(CORES) as pool:
        return list(pool.map(function, items))


def over_rows(indptr: Ints, run: Callable[[int, int], object], cost: int = 1) -> None:
    """Call `run(start, stop)` on ranges that cover a CSR matrix's rows, in parallel where it pays."""
    rows = len(indptr) - 1
    if int(indptr[-1]) * cost < WORK_WORTH_A_THREAD:
        run(0, rows)
        return
    cuts = np.searchsorted(indptr, np.linspace(0, indptr[-1], 4 * CORES + 1)[1:-1].astype(indptr.dtype))
    ends = [0, *cuts.tolist(), rows]
    in_parallel(lambda part: run(ends[part], ends[part + 1]), range(len(ends) - 1))


class _CompileWatch(event.Listener):  # type: ignore[misc]
    """Shows that our kernels are being compiled, and times all compiling."""

    def __init__(self) -> None:
        self.depth = self.kernels = 0
        self.started = self.finished_seconds = 0.0
        self.has_announced = False
        self.on_compile: Callable[[], None] = lambda: None

    def on_start(self, started: Any) -> None:
        if not self.depth:
            self.started = time.monotonic()
            if started.data["dispatcher"].py_func.__module__.startswith("happygraph"):
                self._show_kernel()
        self.depth += 1

    def on_end(self, _ended: Any) -> None:
        if self.depth == 1:
            self.finished_seconds += time.monotonic() - self.started
            progress_aside("")
        self.depth -= 1

    def _show_kernel(self) -> None:
        self.on_compile()
        self.kernels += 1
        progress_aside(f"compiling step {self.kernels}")
        if self.finished_seconds > WORTH_ANNOUNCING and not self.has_announced:
            self.has_announced = True
            logging.getLogger("happygraph").info("Compiling the steps that this job needs, each once on this machine.")


compile_watch = _CompileWatch()
event.register("numba:compile", compile_watch)


def solving_clock() -> float:
    """Return seconds on a clock that stands still during compiling, which no time limit should pay for."""
    return (compile_watch.started if compile_watch.depth else time.monotonic()) - compile_watch.finished_seconds


def one_blas_thread() -> AbstractContextManager[Any]:
    """Our matrices are small, and the cores are busy with blocks. One thread also rounds the same everywhere."""
    limit: AbstractContextManager[Any] = _thread_pools().limit(limits=1, user_api="blas")
    return limit


@cache
def _thread_pools() -> ThreadpoolController:
    """Finding the libraries takes longer than predicting for one node."""
    return ThreadpoolController()
