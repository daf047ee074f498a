"""Cells that their file or frame stores with a type, and columns that are taken by their name."""

import re
from decimal import Decimal
from pathlib import Path

import duckdb
import openpyxl
import pyarrow.parquet
import pytest

import happygraph
from happygraph import solve
from support.commands import ROOT, cli


def write_parquet(**columns):
    pyarrow.parquet.write_table(pyarrow.table({"id": ["a", "b"], **columns}), "nodes.parquet")
    Path("edges.csv").write_text("source,target\na,b\n")
    return "edges.csv", "--nodes", "nodes.parquet"


def test_parquet_s_bytes_decimals_large_integers_and_records(db):
    files = write_parquet(
        topic=[b"red", None],
        x=[[Decimal("1.5")], [Decimal("2.5")]],
        hash=pyarrow.array([2**63 + 1, 1], pyarrow.uint64()),
        tags=[[{"name": "owls"}], []],
    )
    assert solve("edges.csv", nodes="nodes.parquet", features=["x", "hash"]).predictions == {"b": "red"}
    assert cli("solve", *files, "--property", "tags").refused(2, "'tags' holds nested records")
    assert "Left out the nested column 'tags'" in cli("load", *files).err
    assert db.nodes()["a"] == {"id": "a", "topic": "red", "x": [1.5], "hash": str(2**63 + 1)}


def test_a_hidden_sheet_is_not_read():
    book = openpyxl.Workbook()
    for sheet, value in (book.active, "old"), (book.create_sheet(), "red"):
        for row in ("id", "topic"), ("a", value), ("b", None):
            sheet.append(row)
    book.worksheets[0].sheet_state = "hidden"
    book.active = 1
    book.save("nodes.xlsx")
    Path("edges.csv").write_text("source,target\na,b\n")
    assert solve("edges.csv", nodes="nodes.xlsx").predictions == {"b": "red"}


def test_a_duckdb_frame_is_read():
    nodes = duckdb.sql("SELECT * FROM (VALUES (1, 'red'), (2, NULL)) AS nodes(id, topic)")
    assert solve(duckdb.sql("SELECT 1 AS source, 2 AS target"), "topic", nodes=nodes).predictions == {2: "red"}


@pytest.mark.parametrize("mode", ["static", "dynamic"])
def test_gexf_s_attribute_wins_over_the_caption_and_its_last_value_over_the_others(mode):
    values = '<attvalue for="0" value="red" start="10"/>' + '<attvalue for="0" value="old" start="9"/>' * (
        mode == "dynamic"
    )
    Path("a.gexf").write_text(f"""<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph mode="{mode}">
        <attributes class="node" mode="{mode}"><attribute id="0" title="label" type="string"/></attributes>
        <nodes><node id="a" label="A"><attvalues>{values}</attvalues></node><node id="b" label="B"/></nodes>
        <edges><edge source="a" target="b"/></edges></graph></gexf>""")
    assert solve("a.gexf", "label").predictions == {"b": "red"}


@pytest.mark.parametrize("more", [{}, {"cites": "cites"}, {"features": "size"}, {"nodes": "papers.csv"}])
def test_adding_evidence_never_removes_the_title(more):
    rows = [
        f"{n},On {'owls' if n % 2 else 'bats'},{n // 2},1,{('owls;night' if n % 2 else 'bats;caves') * (n < 20)}"
        for n in range(40)
    ]
    Path("papers.csv").write_text("\n".join(["id,title,cites,size,keywords", *rows]))
    Path("edges.csv").write_text("source,target\n1,2\n")
    result = solve("edges.csv" if "nodes" in more else "papers.csv", top=1, **more)
    assert [result.predictions[node][0] in wanted for node, wanted in (("21", "owls night"), ("22", "bats caves"))] == [
        True
    ] * 2
    assert result.confirmed is not None


@pytest.mark.parametrize(
    ("cells", "mark"),
    [
        (["owls; bats", *["owls", "moss"] * 3], ";"),
        (["苔藓\uff1b地衣", "苔藓\uff1b湿度"], "\uff1b"),
        (["owls, bats", "owls", "moss, fern, lichen"], ","),
        (["Paris, France", "Lyon, France"], None),
    ],
)
def test_a_plain_table_with_lists_gets_a_warning_that_names_the_separator(cells, mark):
    Path("a.csv").write_text("\n".join(["id,title,keywords", *(f'{n},Owls,"{cell}"' for n, cell in enumerate(cells))]))
    warned = re.findall("--separator '(.)'", cli("solve", "a.csv").err)
    assert warned == [mark] * bool(mark)


def test_no_pattern_has_a_possessive_group_which_debian_12_s_python_matches_wrongly():
    sources = [path for folder in ("formats", "core") for path in (ROOT / folder).rglob("*.py")]
    assert len(sources) > 50
    assert [path.name for path in sources if re.search(r"(?<!\\)\)[*+?]\+|\(\?>", path.read_text())] == []


def test_a_csv_that_ends_inside_quotes_is_refused():
    Path("a.csv").write_text('id,title,keywords\n1,Owls,owls\n2,Bats,"bats; ""ca')
    with pytest.raises(happygraph.InputError, match="line 3: a quote is never closed"):
        solve("a.csv")
