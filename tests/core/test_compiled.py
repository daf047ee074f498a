import subprocess
import sys
from pathlib import Path

KERNEL = """from happygraph.core.compiled import kernel
from .helpers import scaled

@kernel
def answer():
    return scaled(1)
"""
HELPERS = """from happygraph.core.compiled import inlined
from .constants import FACTOR

@inlined
def scaled(number):
    return FACTOR * number
"""


def test_a_change_to_anything_that_a_kernel_imports_compiles_it_anew():
    def run(factor):
        Path("stand_in/constants.py").write_text(f"FACTOR = {factor}")
        script = "from stand_in.kernels import answer; print(answer(), sum(answer.stats.cache_hits.values()))"
        return subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True).stdout.split()

    Path("stand_in").mkdir()
    Path("stand_in/kernels.py").write_text(KERNEL)
    Path("stand_in/helpers.py").write_text(HELPERS)
    assert [run(2), run(2), run(3)] == [["2", "0"], ["2", "1"], ["3", "0"]]
