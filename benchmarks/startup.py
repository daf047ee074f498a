"""How long the command takes to start, the first time and after."""

import os
import subprocess
import sys
import tempfile
from argparse import Namespace
from functools import partial
from pathlib import Path

import numpy as np
from graphs import generate
from measure import median_time, row, table

EXAMPLE = Path(__file__).parents[1] / "examples/savedrecs.txt"


def startup(options: Namespace) -> None:
    table("Start-up, in seconds of wall time", "command", "first run, compiling", "warm")
    with tempfile.TemporaryDirectory() as scratch:
        edges = Path(scratch, "edges.csv")
        nodes = Path(scratch, "nodes.csv")
        _write_small_graph(edges, nodes)
        solve = ["solve", str(edges), "--nodes", str(nodes), "--output", str(Path(scratch, "out.csv"))]
        for name, arguments in (
            ("--help", ["--help"]),
            ("complete", ["complete", str(EXAMPLE), "--output", str(Path(scratch, "done.txt")), "--force"]),
            ("solve", solve),
            ("solve --algorithm optimize", [*solve, "--algorithm", "optimize"]),
        ):
            command = [str(Path(sys.executable).with_name("happygraph")), *arguments]
            environment = os.environ | {"NUMBA_CACHE_DIR": tempfile.mkdtemp(dir=scratch)}
            run = partial(subprocess.run, command, env=environment, check=True, capture_output=True)
            row(f"`{name}`", *(f"{median_time(run, repeats)[0]:.2f}" for repeats in (1, 2 * options.repeats + 1)))


def _write_small_graph(edges: Path, nodes: Path) -> None:
    sources, targets, _, known = generate(2_700, 7)
    np.savetxt(edges, np.column_stack([sources, targets]), "%d", ",", header="source,target", comments="")
    nodes.write_text("id,attribute\n" + "".join(f"{node},{code}\n" for node, code in enumerate(known) if code >= 0))
