from pathlib import Path

import pytest

from happygraph import solve
from happygraph.core.text.notices import is_notice
from support.commands import cli


@pytest.mark.parametrize(
    "title",
    [
        "Erratum",
        "ERRATUM TO: Owls of the north",
        "Corrigendum to \u201cOwls of the north\u201d",
        "Correction to: Owls of the north",
        "Author Correction: Owls of the north",
        "[Retraction] Owls of the north",
        "Retraction Note to owls of the north",
        "Owls of the north (vol 12, pg 345, 2019)",
        "Guest Editorial Special Issue on Owls",
        "Editorial - Owls",
        "Comment on 'Owls of the north'",
        "Reply to Ash and Elm",
        "Front Matter",
    ],
)
def test_notices_are_told_by_their_title(title):
    assert is_notice(title, None)


@pytest.mark.parametrize(
    "title",
    [
        "Correction of drift in owl counts",
        "Corrections to the Born approximation",
        "Retraction of claws in cats",
        "RETRACTED: Owls of the north",
        "Response to drought in owls",
        "Editorial boards at work",
        "Editorial-board networks",
        "Comments on social media",
        None,
    ],
)
def test_papers_that_only_sound_so_are_not(title):
    assert not is_notice(title, "Article; Retracted Publication")


@pytest.mark.parametrize("kind", ["Correction", "Editorial Material", "Journal Article; Published Erratum", "erratum"])
def test_notices_are_told_by_their_type(kind):
    assert is_notice("Owls of the north", kind)


def write_export():
    records = [
        ("Owls of the north", "Article", "DE owls; north\n"),
        ("Bats of the south", "Article", "DE bats; south\n"),
        ("Owls of the south", "Article", ""),
        ("A year of owls", "Editorial Material", ""),
        ("Erratum: Owls of the north", "Article", ""),
        ("Our bats", "Editorial Material", "DE bats\n"),
    ]
    body = "".join(f"PT J\nTI {a}\nDT {b}\n{c}UT WOS:{number}\nER\n" for number, (a, b, c) in enumerate(records))
    Path("export.txt").write_text(f"FN Clarivate\nVR 1.0\n{body}EF\n")
    return "export.txt"


def test_with_balanced_lists_they_stay_blank_and_are_counted():
    result = solve(write_export(), balanced=True, new_values=True)
    assert (list(result.predictions), result.counts["notices"], result.unreached, result.known) == (["WOS:2"], 2, 0, 3)
    assert "other notices, left without keywords: 2" in cli("solve", "export.txt", "--balanced").out
    assert solve("export.txt").predicted == 3


def test_load_recommends_balanced_lists_and_stores_the_type_for_them(db):
    loaded = cli("load", write_export())
    recommended = loaded.out.split("happygraph sync")[1].split()
    assert recommended[-2:] == ["--new-values", "--balanced"]
    assert cli("sync", *recommended, "--json").json["counts"]["notices"] == 2
    assert list(db.column("keywords_predicted")) == ["WOS:2"]
    assert cli("load", "export.txt").out.split()[-2:] == ["--balanced", "--new-values"]


def test_a_job_that_has_run_without_them_is_not_told_to_change(db):
    cli("load", write_export())
    cli("sync", "--label", "Paper", "--property", "keywords", "--text", "title")
    assert "balanced" not in cli("load", "export.txt", "--json").json["sync"]
