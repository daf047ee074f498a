"""Timing whole commands, which is how another release or another tool can be measured."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import Measured, peak_gigabytes

COMMAND = str(Path(sys.executable).with_name("happygraph"))
PEERS = Path(__file__).parents[1] / ".venv-peers"


def peer_command(name: str) -> Path | None:
    """Annif pins versions of NumPy and SciPy, so it and PyTorch have an environment of their own."""
    if (command := PEERS / "bin" / name).exists():
        return command
    print("\nThe peers are left out. `make peers` installs them.")
    return None


def run_command(*words: object, cwd: Path | None = None, env: dict[str, str] | None = None) -> Measured:
    """The quality is the JSON that it prints, if it is given --json."""
    started = time.perf_counter()
    command = list(map(str, words))
    with tempfile.TemporaryFile() as log:  # Some tools draw progress bars even into a file.
        process = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=log, cwd=cwd, env={**os.environ, **(env or {})}
        )
        assert process.stdout
        out = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            log.seek(0)
            raise RuntimeError(f"{' '.join(command[:2])} failed:\n{log.read()[-2_000:].decode(errors='replace')}")
    return Measured(
        time.perf_counter() - started, peak_gigabytes(usage), json.loads(out) if "--json" in command else None
    )
