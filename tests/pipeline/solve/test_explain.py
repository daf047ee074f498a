import re
from pathlib import Path

import pytest

import happygraph
from happygraph.pipeline.solve.plain_reasons import PLAIN_REASONS
from support.commands import ROOT, cli
from support.graphs import network, write_tables


def test_explain_gives_the_prediction_and_who_caused_it():
    files = write_tables(network([(0, 1), (0, 2), (0, 3), (3, 4), (8, 9)], {1: "A", 2: "A", 4: "B"}))
    best, second = cli("explain", 0, *files, "--json").json["candidates"]
    assert (best["value"], {c["node"] for c in best["contributors"]}) == ("A", {"1", "2"})
    assert second["contributors"] == [{"node": "4", "share": 1, "linked": False, "title": None}]
    assert best["confidence"] > second["confidence"]
    printed = cli("explain", 0, *files).out
    assert best["evidence"]
    assert all(PLAIN_REASONS[source] in printed for source in best["evidence"])
    assert "diffusion" not in printed
    assert "gets no prediction" in cli("explain", 8, *files).out
    assert cli("explain", "nobody", *files).refused(2, "No node has the id, DOI or title 'nobody'")


def test_a_stored_paper_is_found_by_its_doi_and_explained_with_titles(db):
    db.run(
        "CREATE (:Paper {id: 'a', doi: '10.5555/Blank', title: 'Night birds'})"
        "-[:CITES]->(:Paper {id: 'b', title: 'Barn owls', attribute: 'owls'})"
    )
    ran = cli("explain", "https://doi.org/10.5555/blank", "--label", "Paper", "--key", "id", "--text", "title")
    assert "Node a has 1 neighbour, 1 known." in ran.out
    assert "b (100%, linked) Barn owls" in ran.out
    assert "afresh" in ran.out
    assert cli("explain", "night birds", "--label", "Paper", "--key", "id", "--text", "title").out == ran.out


@pytest.fixture
def titled():
    titles = ["Barn owls", "Barn-owls: a review", "Über Moose, 1923", "Moss in winter", "Moss in spring"]
    titles += ["दिल की बात", "दाल की बात", "基于深度学习的图像分类"]
    rows = [f'p{node},"{title}",{"AB"[node % 2]}' for node, title in enumerate(titles)]
    Path("nodes.csv").write_text("\n".join(["id,title,attribute", *rows]), "utf-8")
    return "nodes.csv", "--text", "title"


@pytest.mark.parametrize(
    ("words", "node"), [("barn owls", "p0"), ("OWLS: A REVIEW.", "p1"), ("über  moose", "p2"), ("in winter", "p3")]
)
def test_a_node_is_found_by_its_title_or_by_words_of_it(titled, words, node):
    assert cli("explain", words, *titled, "--json").json["node"] == node


@pytest.mark.parametrize(("words", "node"), [("दिल की", "p5"), ("दाल की बात", "p6"), ("深度学习", "p7")])
def test_words_of_a_title_keep_their_vowel_signs_and_need_no_spaces(titled, words, node):
    assert cli("explain", words, *titled, "--json").json["node"] == node


def test_a_title_that_is_in_doubt_finds_nothing(titled):
    assert cli("explain", "moss in", *titled).refused(2, "2 titles", "p3 (Moss in winter)", "p4 (Moss in spring)")
    for words in "1923", "winter", "barn owl", "? !", "moss in winter++", "图像", "दूल की बात":
        assert cli("explain", words, *titled).refused(2, "No node has")


def test_every_source_of_evidence_has_plain_words():
    sources = "".join(path.read_text() for path in (ROOT / "solvers/predict/evidence").glob("*.py"))
    names = set(re.findall(r'(?:NAME = |Scores\(|Feature\()"([^"]+)"', sources))
    assert len(names) > 20
    assert names <= PLAIN_REASONS.keys()


def test_on_an_export_it_says_how_to_see_what_complete_gives():
    explain = "explain", "WOS:000000000000006", ROOT / "examples/savedrecs.txt"
    assert "--new-values --balanced" in cli(*explain).out
    assert "--new-values" not in cli(*explain, "--new-values", "--balanced").out


def test_a_reason_is_never_given_for_evidence_that_is_absent():
    export = ROOT / "examples/savedrecs.txt"
    explained = [happygraph.explain(export, f"WOS:{number:015}", new_values=True) for number in (5, 9, 14, 79)]
    candidates = [candidate for each in explained for candidate in each.candidates]
    named = [each for each in candidates if "the text names it" in each.reasons]
    linked = [each for each in candidates if {"neighbours", "outgoing links", "incoming links"} & set(each.evidence)]
    assert {bool(each.text) for each in named} == {True}
    assert {any(other.linked for other in each.contributors) for each in linked} == {True}


def test_the_title_is_the_title_whatever_the_text():
    title = "Measuring motion planning at scale: a case study"
    assert happygraph.explain(ROOT / "examples/savedrecs.txt", title, text="abstract").title == title
