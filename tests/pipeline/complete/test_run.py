import csv
import gzip
import json
from pathlib import Path

import pytest

import happygraph
from happygraph.formats.completion.tagged import RisWriter
from support import exports
from support.commands import cli
from support.exports import Work, keywords_of, papers_in, works_of_one_field

WORKS = works_of_one_field()


@pytest.fixture
def export():
    Path("savedrecs.txt").write_bytes(exports.wos_plain(WORKS))
    return Path("savedrecs.txt")


def listed(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def added_in(path):
    return [list(paper.places[0].added) for paper in papers_in(Path(path).read_bytes())]


def files_here():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_the_copy_has_the_predictions_and_its_listing_their_confidence(export):
    ran = cli("complete", export)
    assert (ran.code, "Wrote      savedrecs.completed.txt" in ran.out) == (0, True)
    solved = happygraph.solve(export, new_values=True, balanced=True)
    assert added_in("savedrecs.completed.txt") == [solved.predictions.get(f"WOS:{w.number:015}", []) for w in WORKS]
    assert {
        (row["id"], row["keyword"], float(row["confidence"])) for row in listed("savedrecs.completed.txt.added.csv")
    } == {
        (paper, *pair)
        for paper, own in solved.predictions.items()
        for pair in zip(own, solved.confidence[paper], strict=True)
    }
    assert (solved.predicted, export.read_bytes()) == (len(WORKS) // 2, exports.wos_plain(WORKS))


def test_the_same_pattern_can_be_run_again_but_replaces_only_with_force(export):
    happygraph.complete("savedrecs*")
    before = files_here()
    with pytest.raises(happygraph.InputError, match=r"savedrecs.completed.txt already exists. Add force="):
        happygraph.complete("savedrecs*")
    [copy] = happygraph.complete("savedrecs*", force=True).copies
    assert (copy.original, copy.records, files_here()) == ("savedrecs.txt", len(WORKS) // 2, before)


def test_completing_a_copy_learns_nothing_from_it(export):
    happygraph.complete(export, "once.txt")
    happygraph.complete("once.txt", "twice.txt")
    assert Path("twice.txt").read_bytes() == Path("once.txt").read_bytes()


@pytest.mark.parametrize("flag", ["--output", "--map", "--report", "--write-thesaurus"])
def test_no_output_replaces_the_input_even_with_force(export, flag):
    assert cli("complete", export, flag, export, "--force").refused(2, "also an input")
    assert list(files_here()) == [export]


def test_a_failure_in_the_last_file_leaves_nothing_of_the_first(export, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    Path("more.ris").write_bytes(exports.scopus_ris([Work(900, WORKS[0].title + " again")]))
    monkeypatch.setattr(RisWriter, "patch", fail)
    before = files_here()
    assert cli("complete", export, "more.ris").refused(2, "more.completed.ris", "No space left")
    assert files_here() == before


def test_each_of_several_files_gets_its_copy_and_a_repeated_paper_the_same_keywords(export):
    without_keywords = [Work(work.number, work.title, work.abstract) for work in WORKS[:6]]
    Path("more.ris.gz").write_bytes(gzip.compress(exports.scopus_ris(without_keywords)))
    summary = cli("complete", export, "more.ris.gz", "--output", "done", "--json").json
    assert [copy["path"] for copy in summary["copies"]] == [
        "done/savedrecs.completed.txt",
        "done/more.completed.ris.gz",
    ]
    in_first = [
        added or work.keywords for added, work in zip(added_in("done/savedrecs.completed.txt"), WORKS, strict=True)
    ]
    assert added_in("done/more.completed.ris.gz") == in_first[:6]
    assert gzip.decompress(Path("done/more.completed.ris.gz").read_bytes()).startswith(b"TY")


def test_files_of_one_name_keep_their_folders():
    for folder, works in ("a", WORKS[:40]), ("b", WORKS[40:80]):
        Path("in", folder).mkdir(parents=True)
        Path("in", folder, "scopus.csv").write_bytes(exports.scopus_csv(works))
    copies = happygraph.complete("in", "out").copies
    assert [copy.path for copy in copies] == ["out/a/scopus.completed.csv", "out/b/scopus.completed.csv"]


def test_without_any_keywords_the_texts_give_phrases_and_the_user_is_told():
    rows = [[f"pub.{work.number}", work.title, work.abstract, 2020, "Ash, A"] for work in WORKS]
    Path("dimensions.csv").write_bytes(
        exports.table(["Publication ID", "Title", "Abstract", "PubYear", "Authors"], rows)
    )
    result = happygraph.complete("dimensions.csv", report="report.html", map="map.json")
    assert (result.accuracy, result.predicted, "untested" in result.warnings[-1]) == (None, len(WORKS), True)
    for row in listed("dimensions.completed.csv"):
        assert row["Author Keywords"].split("; ")[0] in row["Title"]


def test_a_table_of_the_user_s_own_is_completed_and_solve_does_not_learn_from_that():
    rows = [[work.number, work.title, "; ".join(work.keywords)] for work in WORKS]
    Path("own.csv").write_bytes(exports.table(["id", "title", "keywords"], rows))
    assert happygraph.complete("own.csv").predicted == len(WORKS) // 2
    assert happygraph.solve("own.completed.csv").predictions == happygraph.solve("own.csv").predictions


def test_min_keywords_tops_up_short_lists_without_repeating_them():
    works = [Work(w.number, w.title, w.abstract, w.keywords[: 1 if w.number % 8 == 0 else None]) for w in WORKS]
    Path("short.ris").write_bytes(exports.scopus_ris(works))
    assert "topped up 20" in cli("complete", "short.ris", "--min-keywords", 2).out
    for work, added in zip(works, added_in("short.completed.ris"), strict=True):
        if work.keywords:
            assert len(added) == (len(work.keywords) < 2)
            assert all(new.split()[-1] in work.title and new.split()[-1] not in work.keywords[0] for new in added)
    assert list(map(keywords_of, papers_in(Path("short.completed.ris").read_bytes()))) == [w.keywords for w in works]


def test_keywords_that_the_encoding_cannot_hold_are_left_out_and_counted():
    Path("a.ris").write_bytes(exports.scopus_ris([Work(1, keywords=["鳥", "owls"])]))
    Path("b.ris").write_bytes(exports.scopus_ris([Work(1, abstract="Café")]).decode().encode("cp1252"))
    assert "Left 1 keywords out of b.completed.ris" in cli("complete", "a.ris", "b.ris").err
    assert added_in("b.completed.ris") == [["owls"]]


@pytest.mark.parametrize(
    ("name", "wanted"),
    [("forms.txt", "label\treplace by\nbarn-owls\tbarn owl\n"), ("forms.csv", "barn owl;barn-owls\n")],
)
def test_the_joined_forms_are_saved_as_a_thesaurus_that_we_read_too(name, wanted):
    forms = ["barn owl", "barn owl", "Barn Owl", "barn-owls", "moss"]
    Path("a.ris").write_bytes(exports.scopus_ris([Work(n, keywords=[form]) for n, form in enumerate(forms, 1)]))
    happygraph.complete("a.ris", write_thesaurus=name)
    assert Path(name).read_text() == wanted
    assert happygraph.solve("a.ris", thesaurus=name).known == 5


def test_the_map_counts_known_and_predicted_papers_and_their_pairs(export):
    predictions = happygraph.complete(export, map="map.json").predictions
    network = json.loads(Path("map.json").read_text())["network"]
    lists = {work.number: work.keywords or predictions[f"WOS:{work.number:015}"] for work in WORKS}
    label_of = {item["id"]: item["label"] for item in network["items"]}
    for item in network["items"]:
        holders = [work for work in WORKS if item["label"] in lists[work.number]]
        known = sum(bool(work.keywords) for work in holders)
        assert item["weights"] == {"Occurrences": len(holders), "Known": known, "Predicted": len(holders) - known}
        assert item["scores"]["Avg. pub. year"] == pytest.approx(sum(w.year for w in holders) / len(holders), abs=0.01)
    assert len(network["links"]) > 40
    for link in network["links"]:
        pair = {label_of[link["source_id"]], label_of[link["target_id"]]}
        assert link["strength"] == sum(pair <= set(each) for each in lists.values())


def test_sync_and_report_write_the_map_from_neo4j(db, export):
    assert cli("load", export).code == 0
    job = "--label", "Paper", "--property", "keywords", "--text", "title", "--text", "abstract"
    assert cli("sync", *job, "--map", "synced.json", "--report", "synced.html").code == 0
    assert cli("report", "--map", "reported.json").code == 0
    assert Path("synced.json").read_text() == Path("reported.json").read_text()
    assert "Avg. pub. year" in Path("synced.json").read_text()
    assert all(text in Path("synced.html").read_text() for text in ("From the Paper nodes in Neo4j", "doi.org/10.5555"))


def test_other_graphs_are_pointed_to_solve():
    Path("edges.csv").write_text("source,target\n1,2\n")
    assert cli("complete", "edges.csv").refused(2, "not an export", "`solve`")


def test_a_paper_can_be_left_unfilled_in_a_collection_without_keywords():
    Path("papers.csv").write_text("doi,title\n10.1234/a,Barn owls in winter\n10.1234/b,Rye bread in summer\n")
    Path("decisions.csv").write_text("id,value,decision\n10.1234/a,,reject\n")
    assert happygraph.complete("papers.csv", decisions="decisions.csv").predicted == 1
