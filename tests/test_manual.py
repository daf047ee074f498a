"""The README and the tutorial run as written, and print what they show."""

import os
import re
import shutil
import signal
import subprocess
import urllib.request
from pathlib import Path

import pytest

from support.commands import COMMAND, ROOT

RUNS_UNTIL = {"happygraph review": "Ctrl-C ends it", "--schedule": "succeeded"}


def printed_by(commands):
    """Press Ctrl-C in a command that would run for ever, once it has done its work."""
    last_words = next((words for mark, words in RUNS_UNTIL.items() if mark in commands), None)
    if last_words is None:
        return subprocess.run(["bash", "-euc", commands], check=True, capture_output=True, text=True).stdout
    *first, last = re.split(r"(?m)^(?=happygraph)", commands)
    script = "".join([*first, "exec ", last])
    with subprocess.Popen(["bash", "-euc", script], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as ran:
        printed = ""
        try:
            while last_words not in printed and (line := ran.stdout.readline()):
                printed += line
            assert last_words in printed, printed
            for address in re.findall(r"http://127\S+", printed):
                opener = urllib.request.build_opener(
                    urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor
                )
                assert b"<html" in opener.open(address).read()
        finally:
            ran.send_signal(signal.SIGTERM)
        assert ran.wait() == 0
    return printed


def outline(text):
    """Times differ from run to run, and the last digits from machine to machine."""
    return [" ".join(re.sub(r"\d[\d.]*|─+", "#", line).split()) for line in text.splitlines() if line not in ("", "…")]


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_a_page_runs_as_written_and_prints_what_it_shows(db, monkeypatch, tmp_path, page):
    shutil.copytree(ROOT / "examples", "examples")
    monkeypatch.setenv("PATH", f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("BROWSER", "true")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    blocks = re.findall(r"```(sh|text)\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    assert {kind for kind, _ in blocks} == {"sh", "text"}
    for kind, block in blocks:
        if kind == "sh":
            printed = printed_by(block)
        else:
            assert [line for line in outline(block) if line not in outline(printed)] == [], printed


def test_every_link_between_pages_leads_somewhere():
    for page in *ROOT.glob("*.md"), *ROOT.glob("docs/*.md"):
        for target, _, anchor in (
            link.partition("#") for link in re.findall(r"\]\(([^):]+)\)", page.read_text("utf-8"))
        ):
            path = page.parent / target if target else page
            assert path.exists(), (page, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8"))
                assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], page
