import csv
from pathlib import Path

import pytest

import happygraph
from support import exports
from support.commands import cli
from support.exports import papers_in, works_of_one_field
from support.graphs import homophilous, write_tables
from support.review import Reviewer

WORKS = works_of_one_field()
JOB = happygraph.Job(label="Paper", property="keywords", text=["title", "abstract"], top=3)
MARKUP = "<img src=x onerror=alert(1)> </script> &amp"


@pytest.fixture
def export():
    Path("savedrecs.txt").write_bytes(exports.wos_plain(WORKS))
    return "savedrecs.txt"


@pytest.fixture
def synced(db, export):
    happygraph.load(db.driver, export)
    happygraph.sync(db.driver, JOB)
    return db


def added_in(path):
    return {paper.ids[0]: list(paper.places[0].added) for paper in papers_in(Path(path).read_bytes())}


def review_two_papers(person):
    """Return the first paper with what was accepted and rejected on it, and the second, which gets nothing."""
    first = person.paper()
    best, second, *_ = person.labels()
    person.press("r", "r", "u", "a")
    person.type("t", "My own words; a mistake")
    person.page.get_by_role("button", name="Accept a mistake").click()
    person.wait()
    assert person.decided() == ([second, "My own words"], [best])
    person.press("n", "x", "p")
    assert "2 of 80 papers reviewed; 67% of 3 decisions accepted" in person.text("#progress")
    return first, [second, "My own words"], best, person.paper()


def after_a_kill(server, review, page, *arguments):
    server.kill()
    page.keyboard.press("u")
    page.get_by_text("this was not saved").wait_for()
    person = Reviewer(page.context.browser.new_page(), review(*arguments).address)
    person.page.get_by_label("Show").select_option("reviewed")
    person.wait()
    return person


def test_decisions_on_an_export_outlive_the_server_and_reach_the_completed_copy(export, review, page):
    server = review(export, "--no-balanced")
    first, accepted, rejected, closed = review_two_papers(Reviewer(page, server.address))
    person = after_a_kill(server, review, page, export, "--no-balanced")
    assert person.decided() == (accepted, [rejected])
    with person.page.expect_download() as download:
        person.page.get_by_role("button", name="Download").press("Enter")
    assert download.value.suggested_filename == "savedrecs.completed.txt"
    assert cli(*person.text("#note").partition("run: happygraph ")[2].split()).code == 0
    assert Path(download.value.path()).read_bytes() == Path("savedrecs.completed.txt").read_bytes()
    added = added_in("savedrecs.completed.txt")
    assert (added[first][:2], len(added[first]), rejected in added[first], added[closed]) == (accepted, 5, False, [])
    assert "--decisions" in cli("complete", export, "--force").err


def test_decisions_in_neo4j_outlive_the_server_and_reach_the_next_sync(synced, review, page):
    server = review()
    first, accepted, rejected, closed = review_two_papers(Reviewer(page, server.address))
    assert after_a_kill(server, review, page).decided() == (accepted, [rejected])
    happygraph.sync(synced.driver, JOB)
    nodes = synced.nodes()
    assert (nodes[first]["keywords_predicted"][:2], nodes[first]["keywords_confidence"][:2]) == (accepted, [1, 1])
    assert rejected not in nodes[first]["keywords_predicted"]
    assert ("keywords" in nodes[first], "keywords_predicted" in nodes[closed]) == (False, False)


def test_markup_in_titles_and_keywords_stays_text(synced, review, page):
    synced.run(
        "MATCH (n:Paper) WHERE n.keywords IS NULL SET n.title = $text + n.title, n.abstract = $text, n.venue = $text, "
        "n.doi = 'javascript:alert(1)', n.keywords_predicted = [$text] + tail(n.keywords_predicted)",
        text=MARKUP,
    )
    person = Reviewer(page, review().address)
    page.wait_for_selector("li.runner-up")
    assert (person.text("#title").startswith(MARKUP), person.text("#texts"), person.labels()[0]) == (
        True,
        MARKUP,
        MARKUP,
    )
    person.press("a", "v")
    assert (person.text("#title"), person.labels()[0].startswith(MARKUP)) == (MARKUP, True)
    assert page.locator("img, a").count() == 0
    assert list(synced.column("keywords_accepted").values()) == [[MARKUP]]


def test_a_paper_shows_its_mentions_reasons_runners_up_and_completions(export, review, page):
    person = Reviewer(page, review(export).address)
    page.wait_for_selector("li.runner-up")
    best = person.labels()[0]
    assert " ".join(page.locator("#title mark.current").all_text_contents()).split() == best.split()
    assert all(
        words in page.locator("#rows li small").first.inner_text() for words in ("in the title", "papers in all")
    )
    assert len(person.labels(".runner-up")) == 5
    page.keyboard.type("t" + WORKS[1].keywords[0][:5])
    page.wait_for_selector(f"option[value='{WORKS[1].keywords[0]}']", state="attached")
    unlabelled = "[...document.querySelectorAll('input, select, button')].filter(e => !e.ariaLabel && !e.textContent)"
    assert page.evaluate(unlabelled + ".length") == 0


def test_search_narrows_the_papers(export, review, page):
    person = Reviewer(page, review(export).address)
    wanted = next(work for work in reversed(WORKS) if not work.keywords)
    person.type("/", f"WOS:{wanted.number:015}")
    assert (person.text("#title"), page.locator("#items li").count()) == (wanted.title, 1)
    person.type("/", " nowhere")
    person.press("a", "A", "x")
    assert (page.locator("#nothing").is_visible(), Path("savedrecs.decisions.csv").exists()) == (True, False)


def test_two_tabs_keep_each_other_s_decisions(synced, review, page):
    address = review().address
    one, other = Reviewer(page, address), Reviewer(page.context.browser.new_page(), address)
    best, second, _ = one.labels()
    one.press("a")
    other.press("j", "r", "k", "k", "r")
    assert (other.decided(), "elsewhere" in other.text("#status")) == (([best], [second]), True)
    other.press("k", "r")
    one.press("u")
    assert (synced.column("keywords_accepted"), synced.column("keywords_rejected")) == (
        {},
        {one.paper(): [second, best]},
    )


def test_a_keyword_is_decided_for_all_its_papers_excluded_or_merged(export, review, page):
    person = Reviewer(page, review(export).address)
    person.press("v")
    rejected, holders = person.text("#title"), len(person.labels())
    person.press("a", "R", "u", "R", "n")
    excluded = person.text("#title")
    person.press("e")
    merged = person.text("#title")
    person.type("m", "a mistake")
    person.press("u")
    person.type("m", "Better, name")
    rows = list(csv.DictReader(Path("savedrecs.decisions.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["value"], row["decision"]) for row in rows] == [
        (rejected, "accept"),
        *[(rejected, "reject")] * (holders - 1),
    ]
    assert Path("savedrecs.thesaurus.tsv").read_text() == f"label\treplace by\n{excluded}\t\n{merged}\tBetter, name\n"
    assert cli(*person.text("#note").partition("run: happygraph ")[2].split()).code == 0
    written = {keyword for added in added_in("savedrecs.completed.txt").values() for keyword in added}
    assert written & {excluded, merged, "Better, name"} == {"Better, name"}


def test_a_node_has_one_accepted_single_value(review, page):
    person = Reviewer(page, review(*write_tables(homophilous(100)[0]), "--decisions", "d.csv").address)
    page.wait_for_selector("li.runner-up")
    best, runner_up, *_ = person.labels("")
    person.press("1", "2")
    assert (person.decided(), page.locator("#export").count()) == (([runner_up], []), 0)
    person.press("u")
    assert person.decided() == ([best], [])
