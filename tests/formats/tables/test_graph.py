import contextlib
import csv
import gzip
import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import InputError
from happygraph.core.columns import VALUES
from happygraph.formats.registry import read_files
from happygraph.formats.source import FileSource

EDGES = "source,target,weight\n007,7,1.5\n7,Zoë,2\n"
NODES = "id,attribute\n007,café\n7,\nZoë,tea\n"
CLEAN = {"007": "café", "7": None, "Zoë": "tea"}, [("007", "7", 1.5), ("7", "Zoë", 2)]


def read(edges=EDGES, nodes=NODES, ending="csv", **options):
    paths = Path(f"edges.{ending}"), Path(f"nodes.{ending}")
    for path, content in zip(paths, (edges, nodes or ""), strict=True):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_files(FileSource(path=paths[0], nodes=None if nodes is None else paths[1], **options))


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


def test_a_code_page_is_asked_for_and_never_guessed():
    with pytest.raises(InputError, match=r"nodes.csv, line 2: .* --encoding cp1252"):
        read(EDGES, NODES.encode("cp1252"))
    assert content(read(EDGES, NODES.encode("cp1252"), weight="weight", encoding="cp1252")) == CLEAN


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
    assert graph.raw.counts["dropped_citations"] == 3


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
        ({"edges": b"PK\x03\x04..."}, "Save the sheet as CSV"),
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
