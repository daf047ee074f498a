import contextlib
import csv
import gzip
import io
import json
import sys
import zipfile
from pathlib import Path

import openpyxl
import pyarrow
import pyarrow.parquet
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from happygraph import InputError
from happygraph.core.columns import VALUES
from happygraph.formats.registry import read_files
from happygraph.formats.source import FileSource
from support.commands import notes

EDGES = "source,target,weight\n007,7,1.5\n7,Zoë,2\n"
NODES = "id,attribute\n007,café\n7,\nZoë,tea\n"
CLEAN = {"007": "café", "7": None, "Zoë": "tea"}, [("007", "7", 1.5), ("7", "Zoë", 2)]


def read(edges=EDGES, nodes=NODES, ending="csv", **options):
    paths = Path(f"edges.{ending}"), Path(f"nodes.{ending}")
    for path, content in zip(paths, (edges, nodes or ""), strict=True):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_files(FileSource(paths=(paths[0],), nodes=None if nodes is None else paths[1], **options))


def content(graph):
    raw = graph.raw
    weights = [None] * len(raw.sources) if raw.weights is None else raw.weights.tolist()
    links = [(raw.ids[u], raw.ids[v], w) for u, v, w in zip(raw.sources, raw.targets, weights, strict=True)]
    return dict(zip(raw.ids, raw.columns.of(VALUES)[0], strict=True)), links


SAVED = {
    "clean": lambda text: text,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "Windows line ends": lambda text: text.replace("\n", "\r\n"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(",", "\t"),
    "semicolons and decimal commas": lambda text: "sep=;\n" + text.replace(",", ";").replace(".", ","),
    "title rows": lambda text: "My export, 2020\n,,\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n"),
    "header case": lambda text: text.replace(text.partition("\n")[0], text.partition("\n")[0].upper()),
    "stray spaces": lambda text: text.replace(",", " , ").replace("\n", "\xa0\n"),
    "trailing delimiters": lambda text: text.replace("\n", ",\n"),
    "repeated header": lambda text: text + text.partition("\n")[0],
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(save):
    assert content(read(save(EDGES), save(NODES), weight="weight")) == CLEAN


def test_a_western_code_page_is_read_with_a_note(caplog):
    with notes(caplog):
        graph = read(EDGES, NODES.replace("tea", "Théorie de l\u2019été").encode("cp1252"))
    assert content(graph)[0] == {"007": "café", "7": None, "Zoë": "Théorie de l\u2019été"}
    assert "Read it as cp1252" in caplog.text


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("Теория", "cp1251"), ("Łódź", "cp1250"), ("Dvořák", "cp1250"), ("Théorie", "mac_roman"), ("理论", "gbk")],
)
def test_another_code_page_is_asked_for_and_never_guessed(word, encoding):
    nodes = f"id,attribute\n7,{word}\n".encode(encoding)
    with pytest.raises(InputError, match=r"nodes.csv, line 2: .* --encoding"):
        read(EDGES, nodes)
    assert content(read(EDGES, nodes, encoding=encoding))[0]["7"] == word


def test_utf8_with_one_stray_byte_is_not_taken_for_a_code_page():
    with pytest.raises(InputError, match="--encoding"):
        read(EDGES, NODES.encode() + b"9,caf\xe9\n")


def test_neo4j_admin_headers_give_roles_and_types():
    nodes = "paper:ID(P),year:int,tags:string[],:LABEL\na,1999,x;y,Paper\nb,,,Paper\n"
    graph = read(":END_ID(P),:START_ID(P),:TYPE\nb,a,CITES\n", nodes, property="tags", for_loading=True)
    assert content(graph) == ({"a": ["x", "y"], "b": None}, [("a", "b", None)])
    assert graph.properties["year"] == [1999, None]


def test_snap_lists_have_comments_and_no_header():
    graph = read("# A graph\n# FromNodeId\tToNodeId\n1\t2\n2\t30\n", "% labels\n1  4\n2 5\n", "txt")
    assert content(graph) == ({"1": "4", "2": "5", "30": None}, [("1", "2", None), ("2", "30", None)])
    assert graph.raw.counts["added_nodes"] == 1


def test_a_table_of_papers_matches_dois_in_any_case_and_drops_unknown_ones():
    old = "10.1002/(SICI)1-9<3::AID>3.0.CO;2-X"
    rows = [
        "DOI,Keywords,Refs",
        '10.1000/Ab,x,"Smith et al, 1999"',
        f"{old},,",
        f"c,,https://doi.org/10.1000/aB; {old};gone",
    ]
    graph = read("\n".join(rows), None, cites="refs")
    assert content(graph)[1] == [("c", "10.1000/Ab", None), ("c", old, None)]
    assert graph.raw.counts["dropped_citations"] == 2


def test_a_very_long_cell_is_read():
    assert read(nodes=f"id,attribute\n7,{'x' * 500_000}\n").raw.columns.of(VALUES)[0][0] == "x" * 500_000


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"nodes": NODES + "007,milk\n"}, r"line 5: the id '007' has 'milk'.* 'café' on line 2"),
        ({"nodes": NODES + "9,a,b\n"}, "nodes.csv, line 5: 3 cells for 2 columns"),
        ({"nodes": NODES + ",a\n"}, "line 5: the id is empty"),
        ({"nodes": 'id,attribute\n1,"open\n2,b\n'}, "line 2: a quote is never closed"),
        ({"nodes": 'id,attribute\n1,"open\n2,"b"'}, "line 2: a quote is never closed"),
        ({"nodes": "id,attribute,attribute\n1,a,b\n"}, "two columns named 'attribute'"),
        ({"nodes": "id,keyword,year\n1,a,2\n", "property": "keywords"}, "Did you mean 'keyword'"),
        ({"edges": "parent,child\na,b\n"}, "no column 'source'.* --source names"),
        ({"edges": "paper1,paper2\na,b\n"}, "no column 'source'"),
        ({"edges": EDGES + "7,8,-1\n", "weight": "weight"}, "line 4: the link from '7' to '8' has the weight -1"),
        ({"edges": EDGES + "7,8,heavy\n", "weight": "weight"}, "line 4: .* 'heavy'"),
        ({"edges": "source;target;weight\n1;2;1,250\n", "weight": "weight"}, "decimals or thousands"),
        ({"edges": ""}, "edges.csv is empty"),
        ({"edges": b"PK\x03\x04..."}, "a zip archive"),
        ({"edges": gzip.compress(EDGES.encode())[:-12]}, "damaged gzip"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place_and_cause(files, message):
    with pytest.raises(InputError, match=message):
        read(**files)


cells = st.text('ab07 ,;"\t\n|#é=', min_size=1, max_size=6).map(str.strip).filter(bool)


@given(
    st.dictionaries(cells, cells, min_size=1),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_any_table_that_the_csv_module_writes_reads_back(values, delimiter, quoting):
    def written(*rows):
        csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=quoting).writerows(rows)
        return text.getvalue()

    # With tabs, two whole rows that a pair of quotes spans are two rows.
    assume(delimiter != "\t" or not any("\n" in cell and "\t" in cell for row in values.items() for cell in row))
    links = list(zip(values, reversed(values), strict=True))
    graph = read(written(("source", "target"), *links), written(("id", "attribute"), *values.items()))
    assert content(graph) == (values, [(*link, None) for link in links])


pieces = [
    "source",
    "target",
    "id",
    "attribute",
    "weight",
    ",",
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\n",
    '"',
    "#",
    "1",
    "2",
    "x",
    "\0",
]
noise = st.lists(st.sampled_from(pieces), max_size=25).map("".join) | st.binary(max_size=30)


@given(
    noise, noise, st.sampled_from(["csv", "txt"]), st.sampled_from([{}, {"weight": "weight"}, {"for_loading": True}])
)
def test_noise_gives_a_graph_or_a_clear_error(edges, nodes, ending, options):
    for files in (edges, NODES), (EDGES, nodes):
        with contextlib.suppress(InputError):
            values, links = content(read(*files, ending, **options))
            assert all(link[0] in values and link[1] in values for link in links)


@pytest.mark.parametrize("nodes", ["1 verb\n2 name\n", "1,verb\n2,name\n", "Node list\nid,kind\n1,verb\n2,name\n"])
def test_neither_a_title_nor_a_row_of_data_is_taken_for_the_header(nodes):
    assert content(read("1 2\n", nodes, "txt"))[0] == {"1": "verb", "2": "name"}


def test_column_names_that_go_together_are_preferred():
    assert content(read("source,citing,cited\nScopus,007,7\n"))[1] == [("007", "7", None)]


def values_of(*cells, **options):
    csv.writer(text := io.StringIO()).writerows([("id", "attribute"), *enumerate(cells)])
    return list(content(read("source,target\n0,0\n", text.getvalue(), **options))[0].values())


@pytest.mark.parametrize(
    "cell", ["['cells', 'mice']", '["cells","mice"]', "[cells,mice]", "[cells, mice]", "['cells' 'mice']"]
)
def test_a_list_in_a_cell_needs_no_flag(cell):
    assert values_of(cell, "[]", "", cell) == [["cells", "mice"], None, None, ["cells", "mice"]]


@given(
    st.lists(st.lists(st.text("ab ,;'\"[]\\é", min_size=1), min_size=1), min_size=1),
    st.sampled_from([repr, json.dumps]),
)
def test_any_list_that_python_or_json_writes_reads_back(lists, write):
    assert values_of(*map(write, lists)) == lists


def test_brackets_around_a_few_values_or_around_titles_are_text():
    assert values_of("[sic]", "a", "b") == ["[sic]", "a", "b"]
    nodes = 'id,title,tags\n7,"[Owls, in French]","[\'a\']"\n'
    assert read(nodes=nodes, for_loading=True).properties == {
        "title": ["[Owls, in French]", None, None],
        "tags": [["a"], None, None],
    }


@pytest.mark.parametrize(("listed", "linked"), [("1", "1.0"), ("1.0", "1"), ("W1", "https://openalex.org/W1")])
def test_a_link_may_name_a_node_in_another_usual_form(listed, linked):
    graph = read(f"source,target\n{linked},x\n", f"id,attribute\n{listed},A\nx,\n")
    assert content(graph) == ({listed: "A", "x": None}, [(listed, "x", None)])


def test_ids_that_the_node_table_keeps_apart_stay_apart():
    graph = read("source,target\n1.0,1.10\n1,1.1\n", "id,attribute\n1,A\n1.0,B\n1.1,C\n1.10,D\n")
    assert content(graph)[1] == [("1.0", "1.10", None), ("1", "1.1", None)]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"edges": "source,target\n"}, ["a header, but no rows"]),
        ({"edges": "source,target\nP7,P8\n"}, ["No link joins", "'P7'", "'007'"]),
        ({"edges": "id,attribute,refs\n1,A,P9\n", "nodes": None, "cites": "refs"}, ["No citation", "'P9'", "'1'"]),
        ({"edges": "id,attribute,refs\n1,A,\n", "nodes": None, "cites": "refs"}, ["'refs' is empty"]),
    ],
)
def test_finding_no_link_gets_a_warning_with_an_example(files, words):
    [warning] = read(**files).raw.warnings
    assert all(word in warning for word in words)
    assert read().raw.warnings == []


@pytest.mark.parametrize(
    ("cell", "cited", "dropped"),
    [
        ("Smith J, 1999, NATURE, V12, P3", [], 1),
        ("Smith, 1999", [], 1),
        ("Smith J (1999) Nature 12 3; 12", ["12"], 1),
        ("1999, 12, 404", ["1999", "12"], 1),
        ("['1999', '12']", ["1999", "12"], 0),
        ("1999 12", ["1999", "12"], 0),
    ],
)
def test_a_written_reference_is_one_citation_and_its_year_is_no_id(cell, cited, dropped):
    graph = read(f'id,attribute,refs\n1999,A,\n12,B,\n3,,"{cell}"\n', None, cites="refs")
    assert ([target for _, target, _ in content(graph)[1]], graph.raw.counts["dropped_citations"]) == (cited, dropped)


@pytest.mark.parametrize("titles", [['"Big" data', "b"], ['"Open', "b"], ['5" disks', "b"], ['"Open', 'shut"']])
def test_quotes_between_tabs_are_kept_as_typed(titles):
    nodes = "id\tattribute\n" + "".join(f"{node}\t{title}\n" for node, title in zip(("007", "7"), titles, strict=True))
    assert list(content(read(nodes=nodes))[0].values())[:2] == titles


def test_quotes_within_a_cell_between_commas_are_kept_too():
    assert content(read(nodes='id,attribute\n7,"Big" data\n'))[0]["7"] == '"Big" data'


def test_two_id_spaces_are_refused_by_name():
    with pytest.raises(InputError, match="ID spaces Author and Paper"):
        read(":START_ID(Author),:END_ID(Paper)\n1,1\n")


@pytest.mark.parametrize("weight", ["NaN", "n/a", "NA", ""])
def test_a_weight_that_is_no_number_is_missing(weight):
    graph = read(f"source,target,weight\n007,7,{weight}\n", weight="weight")
    assert (content(graph)[1], graph.raw.counts["missing_weights"]) == ([("007", "7", 1)], 1)


def test_a_table_with_text_and_no_links_runs_on_its_text_and_says_so():
    graph = read("Title,Abstract,Keywords\nOwls,They hoot,birds; night\nBats,They flit,\n", None)
    assert content(graph) == ({"2": "birds; night", "3": None}, [])
    assert graph.layout == (None, ["title", "abstract"], ";")
    assert "only its title and abstract" in graph.raw.warnings[0]


def workbook(*rows):
    book = openpyxl.Workbook()
    book.active.append(["Notes come first"])
    sheet = book.create_sheet()
    for row in ["A title"], [], *rows:
        sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def parquet(**columns):
    pyarrow.parquet.write_table(pyarrow.table(columns), data := io.BytesIO())
    return data.getvalue()


def test_workbooks_are_told_by_content_and_their_numbers_are_ids():
    edges = workbook(["source", "target", "weight"], ["007", 7, 1.5], [7.0, "Zoë", 2])
    nodes = workbook(["id", "attribute"], ["007", "café"], [7, None], ["Zoë", "tea"])
    assert content(read(edges, nodes, "csv", weight="weight")) == CLEAN


def test_parquet_keeps_its_lists_and_types():
    nodes = parquet(id=[1, 2], attribute=[["a", "b"], None], year=[1999, None])
    graph = read(parquet(source=[1.0], target=[2.0]), nodes, for_loading=True)
    assert content(graph) == ({"1": ["a", "b"], "2": None}, [("1", "2", None)])
    assert (graph.properties["year"], graph.integer_ids) == ([1999, None], True)


def test_parquet_without_its_extra_names_it(monkeypatch):
    edges = parquet(source=[1], target=[2])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=r"happygraph\[parquet\]"):
        read(edges)


def test_a_sheet_that_states_a_huge_size_is_refused_before_it_is_read():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", '<worksheet><dimension ref="A1:XFD1048576"/></worksheet>')
    with pytest.raises(InputError, match="over 100,000,000 cells"):
        read(data.getvalue())
