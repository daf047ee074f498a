import csv
import gzip
import os
import threading
from pathlib import Path

import pytest

from happygraph import InputError
from support import exports
from support.commands import cli
from support.exports import Work

OWL = Work(1, "Barn owls of the northern coast", keywords=["owls", "coast"])
BLANK = Work(2, "More on owls", cites=[OWL, Work(9)])


def test_a_folder_of_exports_from_two_databases_is_one_collection_with_no_flags():
    Path("in").mkdir()
    Path("in/a.txt").write_bytes(exports.wos_plain([OWL, BLANK]))
    Path("in/b.txt").write_bytes(exports.scopus_csv([OWL, Work(3, cites=[OWL])]))
    for run in range(2):
        ran = cli("solve", "in", "--output", "in/keywords.csv", "--report", "report.html")
        assert "3 nodes, 2 links, 1 known" in ran.out
        assert ("Skipped what is not a bibliographic export: in/keywords.csv" in ran.err) == bool(run)
    assert "1 by DOI; 1 by title and year" in ran.out
    assert "1 point outside the collection" in ran.out
    row = list(csv.DictReader(Path("in/keywords.csv").read_text().splitlines()))[1]
    assert list(row.values())[:4] == ["WOS:000000000000002", "More on owls", "10.5555/made.2", "owls;coast"]
    assert row["confirmed"] == "owls"
    assert cli("solve", "in", "--output", "in/a.txt").refused(2, "also an input")
    assert cli("explain", "10.5555/MADE.2", "in/a.txt", "--json").json["candidates"][0]["value"] == "owls"


def test_any_list_of_an_export_can_be_the_property():
    Path("a").write_bytes(exports.medline([Work(1), Work(2)]))
    assert cli("solve", "a").refused(2, "No paper has its authors' keywords", "--property mesh")
    summary = cli("solve", "a", "--property", "MeSH", "--json").json
    assert (summary["known"], "has no references" in summary["warnings"][0]) == (2, True)


def test_naming_an_export_s_columns_reads_it_as_a_table():
    Path("a.csv").write_bytes(exports.lens_csv([OWL, BLANK]))
    summary = cli("solve", "a.csv", "--id", "Lens ID", "--cites", "References", "--separator", ";", "--json").json
    assert (summary["edges"], summary["counts"]) == (1, {"dropped_citations": 1, "without_abstract": 1})


def test_format_overrides_the_content():
    Path("a").write_bytes(exports.scopus_csv([OWL, BLANK]).replace(b"EID", b"Key"))
    assert cli("solve", "a", "--json").json["edges"] == 0
    assert cli("solve", "a", "--format", "scopus-csv", "--json").json["edges"] == 1
    assert cli("solve", "a", "--format", "scopus").refused(2, "Did you mean 'scopus-csv'")


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"%PDF-1.7\n", "a PDF"),
        (b'digraph G {\n"a" -> "b"\n}', "Graphviz DOT"),
        (b'*Vertices 2\n1 "a"', "Pajek"),
        (b'[{"kind": "bird", "title": "Owls"}]', "JSON that is neither"),
        (b"<?xml version='1.0'?><birds><owl/></birds>", "XML with the root <birds>"),
    ],
)
def test_a_format_that_is_not_read_is_named_with_those_that_are(content, name):
    Path("data.csv").write_bytes(content)
    assert cli("solve", "data.csv").refused(2, name, "wos", "graphml", "Excel")


def test_only_exports_can_be_read_together():
    Path("a").write_bytes(exports.wos_plain([OWL]))
    Path("nodes.csv").write_text("id,attribute\n1,A\n")
    assert cli("solve", "a", "nodes.csv").refused(2, "nodes.csv is not a bibliographic export", "--nodes")


def test_a_pipe_is_read_once():
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").write_bytes, args=[exports.wos_plain([OWL, BLANK])], daemon=True).start()
    assert cli("solve", "pipe", "--json").json["edges"] == 1


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_size_limit_holds_also_after_unpacking(monkeypatch, pack):
    monkeypatch.setattr("happygraph.formats.decoding.MAX_BYTES", 5_000)
    Path("a").write_bytes(pack(exports.wos_plain([OWL] * 100)))
    assert cli("solve", "a").refused(2, "limit of 2 GiB")


@pytest.mark.parametrize("content", [b"", b"\xef\xbb\xbf\r\n"])
def test_an_empty_file_is_called_so(content):
    Path("a.ris").write_bytes(content)
    assert cli("solve", "a.ris").refused(2, "a.ris is empty")


@pytest.mark.parametrize("write", [exports.openalex_lines, exports.openalex_parquet, exports.pubmed_xml])
def test_a_snapshot_s_part_is_read_as_a_stream_whatever_its_size(monkeypatch, write):
    monkeypatch.setattr("happygraph.formats.decoding.MAX_BYTES", 1_000)
    assert len(exports.papers_in(write([Work(number) for number in range(1, 100)]))) == 99


def test_the_empty_last_page_of_openalex_is_an_export_too():
    assert len(exports.papers_in(exports.openalex_page([OWL, BLANK]), exports.openalex_page([]))) == 2


def test_the_output_is_never_a_csv_under_an_export_s_name():
    Path("a").write_bytes(exports.scopus_ris([OWL, BLANK]))
    assert cli("solve", "a", "--output", "out.RIS").refused(2, "writes a CSV table")
    assert not Path("out.RIS").exists()


def test_predictions_in_its_own_output_are_not_taken_for_known_values():
    Path("a").write_bytes(exports.scopus_ris([OWL, BLANK]))
    cli("solve", "a", "--output", "out.csv")
    summary = cli("solve", "out.csv", "--json").json
    assert (summary["known"], summary["predicted"]) == (1, 1)


@pytest.mark.parametrize("file", ["a.ris", "a.csv", "a.gml"])
def test_a_property_that_was_found_by_itself_is_refused_as_text(file):
    Path("a.ris").write_bytes(exports.scopus_ris([OWL, BLANK]))
    Path("a.csv").write_text("id,title,keywords\n1,Owls,owls\n2,Bats,\n")
    Path("a.gml").write_text('graph [ node [ id 1 keywords "owls" ] node [ id 2 ] edge [ source 1 target 2 ] ]')
    assert cli("solve", file, "--text", "keywords").refused(2, "give the answer away", "--text")


@pytest.mark.parametrize("line", [b"```json", b"// Fetched on Monday"])
def test_json_below_other_text_is_refused_for_that(line):
    with pytest.raises(InputError, match="JSON below a line of other text"):
        exports.read(line + b"\n" + exports.openalex_list([exports.Work(1)]))
