"""Numba compiles one kernel at a time in a process, so a second core takes a second process."""

import atexit
import subprocess
import sys
from contextlib import suppress
from functools import cache

from ...core.compiled import CORES, compile_watch


def expect_keywords() -> None:
    """Say that a job on keywords with text is to come. Nothing starts unless it has something to compile."""
    if CORES > 1:
        compile_watch.on_compile = _start


@cache
def _start() -> None:
    # -P keeps a folder named happygraph in the working directory from being imported.
    command = [sys.executable, "-P", "-m", str(__package__)]
    quiet = subprocess.DEVNULL
    with suppress(OSError):  # The job compiles all that it needs by itself.
        process = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
        atexit.register(_stop, process)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """Numba renames each cache file into place, so none is left half written."""
    process.kill()
    process.wait()
