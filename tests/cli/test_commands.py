import csv
import os
import pty
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from happygraph.core.flags import flag_of
from happygraph.pipeline.options import FileOptions, Job, Login, names_of
from support.commands import COMMAND, ROOT, cli
from support.graphs import homophilous, network, write_tables


def rows(path):
    return list(csv.reader(Path(path).read_text().splitlines()))


def test_solve_writes_a_row_a_node_and_one_json_object():
    files = write_tables(network([("b", "a"), ("x", "y")], {"a": "=SUM(A1)"}))
    summary = cli("solve", *files, "--algorithm", "growth", "--output", "out.csv", "--json").json
    assert rows("out.csv") == [
        ["id", "value", "known", "confidence", "confirmed", "happiness", "happy"],
        ["b", "'=SUM(A1)", "false", "", "", "1.0", "true"],
        ["a", "'=SUM(A1)", "true", "", "", "1.0", "true"],
        ["x", "", "false", "", "", "", ""],
        ["y", "", "false", "", "", "", ""],
    ]
    expected = {"objective": "mhv", "algorithm": "growth", "value": 4, "upper_bound": 4, "optimal": True}
    assert summary.items() >= (expected | {"nodes": 4, "edges": 2, "known": 1, "predicted": 1, "unreached": 2}).items()
    assert summary["seconds"].keys() == {"read", "solve", "write"}


def test_lists_are_joined_in_the_output():
    Path("papers.csv").write_text("id,tags,title,refs\n1,owls|bats,,\n2,,On owls,1\n")
    flags = "--cites", "refs", "--property", "tags", "--separator", "|", "--text", "title"
    assert cli("solve", "papers.csv", *flags, "--output", "out.csv").code == 0
    _, known, filled = rows("out.csv")
    assert (known[1], filled[1], filled[3].count(";"), filled[4]) == ("owls;bats", "owls;bats", 1, "owls")


def test_users_text_cannot_drive_the_terminal():
    out = cli("solve", *write_tables(network([(0, 1)], {0: "[bold]\x1b[2J"}))).out
    assert "[bold]\\x1b[2J" in out
    assert "\x1b" not in out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--output", "nodes.csv"], ["also an input"]),
        (["--output", "nowhere/out.csv"], ["folder is missing"]),
        (["--nodes", "absent.csv"], ["Cannot read absent.csv"]),
        (["--top", 0], ["--top is 0", "from 1"]),
        (["--algorithm", "greedy", "--objective", "mhe"], ["greedy takes mhv, soft, hard"]),
    ],
)
def test_bad_input_is_one_line_and_exit_code_2(flags, words):
    assert cli("solve", *write_tables(network([(0, 1)], {0: "A"})), *flags).refused(2, *words)


def test_progress_shows_on_a_terminal_and_ctrl_c_returns_the_best_so_far():
    files = write_tables(homophilous(9_000, 8, loyalty=0.3)[0])
    flags = "--algorithm", "optimize", "--objective", "soft", "--time-limit", "600", "--output", "out.csv"
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    process = subprocess.Popen(
        [COMMAND, "solve", *files, *flags], stdout=subprocess.PIPE, stderr=theirs, env=environment
    )
    os.close(theirs)
    shown = b""
    while not re.search(rb"Value [\d,]+, bound", shown):
        shown += os.read(ours, 4096)
    process.send_signal(signal.SIGINT)
    while b"best colouring so far" not in shown:
        shown += os.read(ours, 4096)
    assert b"gap" in process.communicate()[0]
    assert process.returncode == 0
    assert all(row[1] for row in rows("out.csv"))


def test_a_log_gets_no_progress():
    assert cli("solve", *write_tables(homophilous()[0]), "--json").err.replace("Compiling", "").count("\n") <= 1


def test_a_signal_while_it_exits_changes_nothing():
    code = "import atexit, signal, happygraph.cli.main as cli; atexit.register(signal.raise_signal, 15); cli.main()"
    ran = subprocess.run([sys.executable, "-c", code, "--version"], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (0, "")


def test_help_imports_nothing_heavy():
    code = "import sys, happygraph.cli.main; print({'numpy', 'numba', 'neo4j', 'networkx'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_every_option_is_documented():
    manual = (ROOT / "docs/reference.md").read_text()
    flags = [flag_of(name) for group in (Job, Login, FileOptions) for name in names_of(group)]
    assert [flag for flag in flags if not re.search(rf"`{flag}[ `]", manual)] == []


def test_features_in_a_csv_are_json_and_explain_names_them():
    lines = [f'{node},{"AB"[node % 2] * (node > 1)},"[{node % 2}, 0.5, 1, {1 - node % 2}, 0]"' for node in range(12)]
    Path("nodes.csv").write_text("\n".join(["id,Class,vector", *lines]))
    best = cli("explain", 1, "nodes.csv", "--features", "vector", "--json").json["candidates"][0]
    assert (best["value"], "own features" in best["evidence"]) == ("B", True)
    assert cli("solve", "nodes.csv", "--features", "class").refused(2, "give the answer away")
