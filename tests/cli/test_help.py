import re
import shlex

import pytest
import typer

from happygraph import cypher
from happygraph.cli.help.layout import TOPIC_OF
from happygraph.cli.help.pages import PAGES
from happygraph.cli.main import app
from happygraph.pipeline.options import FileOptions, Job, Login, names_of
from support.commands import cli

COMMANDS = typer.main.get_command(app).commands


def shown_flags(command):
    return re.findall(r"(?m)^  (--[\w-]+)", cli(command, "--help").out)


def help_of(*command):
    return " ".join(cli(*command, "--help").out.split())


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_each_page_ends_with_examples_that_parse(command):
    last_section = cli(*command.split(), "--help").out.strip().split("\n\n")[-1]
    heading, *examples = last_section.splitlines()
    assert heading in ("Example:", "Examples:")
    assert examples
    for program, name, *arguments in map(shlex.split, examples):
        assert (program, name) == ("happygraph", command or name)
        COMMANDS[name].make_context(name, [word for word in arguments if word != "--help"])


@pytest.mark.parametrize("command", COMMANDS)
def test_each_flag_is_shown_once_unless_it_is_hidden(command):
    page = PAGES[command]
    options = {each.name: each.opts[0] for each in COMMANDS[command].params if each.param_type_name == "option"}
    assert {*page.usual, *page.hidden, *page.wording} <= options.keys()
    expected = [flag for name, flag in options.items() if name not in page.hidden]
    assert sorted(shown_flags(command)) == sorted([*expected, "--help"])
    assert shown_flags(command)[: len(page.usual)] == [options[name] for name in page.usual]


def test_each_option_has_a_topic():
    assert {name for group in (Job, Login, FileOptions) for name in names_of(group)} - TOPIC_OF.keys() == {"seed"}


def test_clear_accepts_the_flags_of_a_search_without_showing_them():
    assert "--rho" not in shown_flags("clear")
    assert COMMANDS["clear"].make_context("clear", ["--rho", "0.8"]).params["rho"] == 0.8


def test_help_says_what_a_newcomer_looks_for():
    assert "keywords" in help_of().partition("Options:")[0]
    assert "..." not in help_of().partition("Commands:")[2]
    assert "default: keywords for exports" in help_of("solve")
    assert all(f"{name} {purpose[:20]}" in help_of("query") for name, purpose in cypher.ready_queries().items())
