import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from happygraph.pipeline.first_run.signatures import KEYWORD_KERNELS, described, kernel_of

LIST_KERNELS = Path(__file__).with_name("list_kernels.py")
COMPILES_ONE_KERNEL = """
import sys, psutil
from happygraph.core.text.hashing import hash_each
from happygraph.pipeline.first_run import second_core
second_core.CORES = 2
second_core.expect_keywords()
hash_each(["owl"])
print(*(child.pid for child in psutil.Process().children()))
"""


@pytest.fixture(autouse=True)
def empty_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))


def python(*arguments):
    return subprocess.check_output([sys.executable, *arguments], text=True)


def test_the_second_process_compiles_all_that_a_first_completion_needs():
    python("-m", "happygraph.pipeline.first_run")
    assert python(LIST_KERNELS) == "", f"Run {LIST_KERNELS.name}, and save its output as {KEYWORD_KERNELS.name}."


def test_a_signature_is_read_as_it_was_written():
    descriptions = KEYWORD_KERNELS.read_text().splitlines()
    assert [described(*kernel_of(each)) for each in descriptions] == descriptions != []


def test_it_starts_only_for_a_job_that_compiles_and_ends_with_that():
    [started] = python("-c", COMPILES_ONE_KERNEL).split()
    assert not psutil.pid_exists(int(started))
    assert python("-c", COMPILES_ONE_KERNEL).split() == []
