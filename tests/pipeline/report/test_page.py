import itertools
from pathlib import Path

import networkx as nx
import pytest

import happygraph
from happygraph.pipeline.options import Options
from happygraph.pipeline.report.charts import thresholds
from happygraph.pipeline.report.page import write_report
from happygraph.pipeline.solve.run import solve_dataset
from support import exports
from support.commands import cli
from support.graphs import dataset_of, homophilous, network, papers_of_one_field, write_tables

HOSTILE = "<script>document.title = 'ran'</script> $\\frac$ </svg>"


def solve(graph, **options):
    return solve_dataset(dataset_of(graph, **options), Options(**options))


def test_in_a_browser_it_searches_stays_offline_and_keeps_text_as_text(page):
    graph, _ = homophilous(200)
    for node, data in graph.nodes(data=True):
        data["title"] = f"Paper {node}"
        if data.get("attribute") == "topic 0":
            data["attribute"] = "<img src=x onerror=alert(1)>"
    graph.add_edge("hostile", 0)
    graph.nodes["hostile"]["title"] = HOSTILE
    run = solve(graph, text="title")
    write_report(path := Path("report.html").resolve(), run)
    problems = []
    requests = []
    page.on("console", problems.append)
    page.on("pageerror", problems.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())

    rows = page.locator("#predictions tbody tr:visible")
    assert rows.count() == run.figures.predicted
    page.fill("#predictions input", "DOCUMENT.title")
    assert rows.locator("td").nth(1).inner_text() == HOSTILE
    assert (rows.count(), page.locator("script").count(), page.locator("img").count()) == (1, 1, 0)
    assert page.locator("figure svg").count() == 4
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert (problems, requests) == ([], [path.as_uri()])


def test_it_stays_under_5_mb_with_long_texts_that_escape_badly():
    graph = nx.path_graph([f"{node}{'<' * 300}" for node in range(9_000)])
    for place, (_, data) in enumerate(graph.nodes(data=True)):
        data.update({"title": "&" * 300} | ({"attribute": f"{place}{'>' * 300}"} if place % 3 else {}))
    write_report(Path("report.html"), solve(graph, algorithm="greedy", text="title"))
    assert 1e6 < Path("report.html").stat().st_size < 5e6


@pytest.mark.parametrize("command", ["solve", "evaluate", "report"])
def test_each_command_writes_one_even_for_a_tiny_graph(command):
    files = write_tables(network([(0, 1)], {0: "A", 2: "B"}))
    assert cli(command, *files, "--output" if command == "report" else "--report", "r.html").code == 0
    assert ("Algorithms compared" in Path("r.html").read_text()) == (command == "evaluate")


def test_the_curve_starts_at_the_headline_and_describes_the_blanks():
    result = happygraph.solve(papers_of_one_field()[0], text="title")
    first, *rest = thresholds(result._by_node)
    assert (first.right, first.nodes, first.values) == (pytest.approx(result.accuracy.expected), 1, 1)
    for row in rest[4::5]:
        kept = [max(own) >= row.least for own in result.confidence.values()]
        assert row.nodes == pytest.approx(sum(kept) / len(kept), abs=0.01)


def test_no_author_s_keywords_are_said_to_look_wrong_and_confirmed_is_a_share_of_the_values():
    result = happygraph.solve(papers_of_one_field()[0], text="title")
    result.write_report("report.html")
    page = Path("report.html").read_text()
    assert result.confirmed_share == sum(map(len, result.confirmations.values())) / 1_500 < 0.9
    assert ("look wrong" in page, f"{result.confirmed_share:.1%}" in page) == (False, True)


def test_for_papers_it_leads_with_a_map_whose_labels_can_all_be_read(page):
    works = exports.works_of_one_field()
    works[0].title += " " + HOSTILE.replace("$", "")
    for work in works[1:40:2]:
        work.keywords = [*work.keywords, "<img src=x onerror=alert(1)>"]
    Path("owls.ris").write_bytes(exports.scopus_ris(works))
    result = happygraph.complete("owls.ris", report="report.html")
    page.goto(Path("report.html").resolve().as_uri())

    assert "From owls.ris: 160 papers" in page.inner_text("header")
    assert page.locator("h2").all_inner_texts()[:3] == ["The field", "Keywords by year", "The papers that got keywords"]
    assert "node" not in page.inner_text("body").lower()
    labels = page.locator("#map text").evaluate_all("all => all.map(label => label.getBoundingClientRect().toJSON())")
    assert len(labels) > 30
    for a, b in itertools.combinations(labels, 2):
        assert a["right"] < b["left"] or b["right"] < a["left"] or a["bottom"] < b["top"] or b["bottom"] < a["top"]
    page.fill("#predictions input", "document.title")
    [row] = page.locator("#predictions tr:visible").all()
    assert row.locator("a").get_attribute("href") == "https://doi.org/10.5555/made.1"
    keyword, chance = result.predictions["2-s2.0-1"][0], result.confidence["2-s2.0-1"][0]
    assert row.locator("span").first.inner_text() == f"{keyword} {chance:.0%}"
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
