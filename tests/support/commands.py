"""Running the command: in this process where that is enough, or as a real one."""

import contextlib
import io
import json
import logging
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from happygraph.cli.main import run

ROOT = Path(__file__).parents[2]
COMMAND = str(Path(sys.executable).with_name("happygraph"))
# Small batches give a small graph many transactions to be interrupted between.
IN_SMALL_BATCHES = """
from happygraph.cli.main import main
from happygraph.connector.read import links
from happygraph.connector.read import nodes
from happygraph.connector.write import results as write
from happygraph.pipeline.sync.stream import run
run.SMALLEST_BLOCK = 100
write.WRITE_BATCH, links.READ_BATCH, nodes.READ_BATCH = 50, 100, 100
main()
"""


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)

    def refused(self, code, *words):
        """Say whether it ended with this code and one error line that has all the words."""
        [line] = [line for line in self.err.splitlines() if line.startswith("error: ")]
        assert "Traceback" not in self.err
        return self.code == code and all(word in line for word in words)


def cli(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = run(list(map(str, arguments)))
    return Ran(code, out.getvalue(), err.getvalue())


def spawn(*arguments, **options):
    command = [sys.executable, "-c", IN_SMALL_BATCHES, *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def finish(process):
    out, err = process.communicate(timeout=240)
    return Ran(process.returncode, out, err)


@contextlib.contextmanager
def notes(caplog):
    """Capture our log, which a command run earlier in this process has cut off from the root logger."""
    log = logging.getLogger("happygraph")
    with caplog.at_level(logging.INFO, "happygraph"), mock.patch.object(log, "handlers", [caplog.handler]):
        yield
