from pathlib import Path

import pytest

import happygraph
from happygraph.core.decisions import Change, Decided
from happygraph.formats.decision_file import DecisionFile
from happygraph.formats.decisions import NodeFinder
from support import exports
from support.commands import cli
from support.exports import Work, works_of_one_field


def file_with(content):
    Path("d.csv").write_bytes(content)
    return DecisionFile(Path("d.csv"), ["1", "2"], NodeFinder(["1", "2"], [["10.5555/A"], []]), str.lower)


@pytest.mark.parametrize(
    "content",
    [
        b"id,value,decision\n1,caf\xc3\xa9,accept\n1,-x,accept\n1,-x,reject\n2,,reject\n",
        b"Decision;Value;ID\r\nYes;caf\xe9;1.0\r\nNO;'-x;1\r\n;moss;2\r\nrejected;*;2\r\n",
        "id\ttitle\tkeyword\tdecision\nhttps://doi.org/10.5555/a\tT\t café \ty\n1\tT\t-x\tn\n2\t\t\tn\n".encode(
            "utf-16"
        ),
    ],
)
def test_it_is_read_as_spreadsheets_and_people_write_it(content):
    assert file_with(content).read() == {0: Decided(("café",), ("-x",)), 1: Decided((), ("*",))}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("id,value\n1,a\n", "Start it with the line id,value,decision"),
        ("id,value,decision\n1,a,maybe\n", "line 2: the decision is 'maybe'"),
        ("id,value,decision\n1,,accept\n", "line 2: no value is named"),
        ("id,value,decision\n,a,accept\n", "line 2: the id is empty"),
        ("id,value,decision\n1,a, b,accept\n", "line 2: 4 cells"),
    ],
)
def test_a_wrong_row_is_named(content, words):
    with pytest.raises(happygraph.InputError, match=words):
        file_with(content.encode()).read()


def test_saving_keeps_the_user_s_own_columns_and_the_rows_of_other_nodes():
    file = file_with(b"why;id;value;decision\nvague;1;Owls;reject\n;1;moss;accept\n;9;x;accept\n")
    assert [file.save([0], Change("owls", "accept")), file.save([0, 1], Change("moss", None))] == [[0], [0]]
    assert Path("d.csv").read_text("utf-8-sig") == "why,id,value,decision\nvague,1,Owls,\n,9,x,accept\n,1,owls,accept\n"


def test_a_repeated_paper_is_found_by_any_of_its_ids_and_strangers_are_counted():
    works = works_of_one_field()
    blank = next(work for work in works if not work.keywords)
    Path("a.txt").write_bytes(exports.wos_plain(works))
    Path("b.csv").write_bytes(exports.scopus_csv([blank, Work(900)]))
    Path("d.csv").write_text(f"id,value,decision\nWOS:{blank.number:015},mine,accept\nnobody,x,reject\n")
    result = happygraph.solve(["b.csv", "a.txt"], decisions="d.csv")
    assert [node[:2] for node, values in result.predictions.items() if values[0] == "mine"] == ["2-"]
    assert "1 decisions in" in result.warnings[1]
    Path("d.csv").write_text("id,value,decision\nnobody,x,reject\n")
    assert cli("complete", "a.txt", "--decisions", "d.csv").refused(2, "No id in", "'nobody' on line 2")
    assert cli("complete", "a.txt", "--decisions", "d.csv", "--output", "d.csv", "--force").refused(2, "also an input")
