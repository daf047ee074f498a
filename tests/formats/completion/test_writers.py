import io
import json
import zipfile
from pathlib import Path

import bibtexparser
import openpyxl
import pyarrow.parquet
import pytest
import rispy
import wosfile
from Bio import Entrez, Medline
from hypothesis import given, settings
from hypothesis import strategies as st

from happygraph import InputError
from happygraph.formats.completion.edits import Edit, as_text
from happygraph.formats.completion.registry import writer_for
from happygraph.formats.registry import find_readers
from happygraph.formats.source import FileSource
from support import exports
from support.exports import WRITERS, Work, keywords_of, papers_in

WORKS = [
    Work(1, keywords=["owls", "bats"]),
    Work(2, abstract="They hoot.", cites=[Work(1)]),
    Work(3, keywords=["moss"]),
]
WORKS += [Work(4)]
PACKED = exports.wos_excel, exports.openalex_parquet
PIECES = [
    "owl",
    "DNA",
    "é",
    "鳥",
    " ",
    ", ",
    "; ",
    "|",
    "{",
    "}",
    "(",
    ")",
    '"',
    "\\",
    "%",
    "&",
    "&amp;",
    "$",
    "#",
    "_",
]
PIECES += ["<b>", "</Keyword>", "]]>", "\nER  - ", "\r\n%0 ", "\t", "=", "@", "'", "*", "/", "\x1b", "N/A", "[", "1,2-"]
odd_keywords = st.lists(st.lists(st.sampled_from(PIECES), max_size=5).map("".join), max_size=3)


def completed(original, additions, **options):
    """Return a copy in which the papers of these numbers gain these keywords, and what each gained as written."""
    papers = papers_in(original, **options)
    [(file, reader)], _ = find_readers(FileSource(paths=(Path("export0"),), **options))
    file.can_skip = True
    file.skips_broken = options.get("skip_broken", False)
    writer = writer_for(file, reader.name)
    edits = {}
    written = []
    for number, paper in enumerate(papers, 1):
        [place] = paper.places
        texts = (as_text(keyword, writer.keeps_commas) for keyword in additions.get(number, ()))
        written.append(list(dict.fromkeys(text for text in texts if text and text not in place.keywords)))
        edits.setdefault(place.line, []).append(Edit(place.added, tuple(written[-1]), bool(place.keywords)))
    writer.write(edits, copy := io.BytesIO())
    return copy.getvalue(), written


def as_other_tools_read(copy, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("happygraph.formats.bibliographic.paper.own_keywords", lambda *_: None)
        return list(map(keywords_of, papers_in(copy)))


@pytest.mark.parametrize("write", WRITERS)
@settings(max_examples=25)
@given(additions=st.fixed_dictionaries(dict.fromkeys((1, 2, 3, 4), odd_keywords)))
def test_odd_keywords_stay_text_and_the_copy_reads_as_the_original(write, additions, monkeypatch):
    copy, written = completed(write(WORKS), additions)
    assert as_other_tools_read(copy, monkeypatch) == [w.keywords + new for w, new in zip(WORKS, written, strict=True)]
    assert papers_in(copy) == papers_in(write(WORKS))
    assert not any(keyword.startswith(("=", "@")) for new in written for keyword in new)


@pytest.mark.parametrize("write", WRITERS)
def test_completing_again_replaces_the_additions(write, monkeypatch):
    first, _ = completed(write(WORKS), {1: ["ants"], 2: ["R&D", "bees"], 4: ["wasps"]})
    again, _ = completed(first, {2: ["lichen"], 3: ["ferns"]})
    assert as_other_tools_read(again, monkeypatch) == [["owls", "bats"], ["lichen"], ["moss", "ferns"], []]
    assert papers_in(again) == papers_in(write(WORKS))
    if write not in PACKED:
        assert completed(first, {1: ["ants"], 2: ["R&D", "bees"], 4: ["wasps"]})[0] == first


@pytest.mark.parametrize("write", [write for write in WRITERS if write not in PACKED])
def test_a_list_that_a_person_has_edited_is_theirs(write):
    encoding = "utf-16" if write is exports.wos_tabs else "utf-8"
    copy = completed(write(WORKS), {2: ["ants", "bees"]})[0].decode(encoding)
    edited = copy.replace("ants", "termites", 1).encode(encoding)
    if "termites" not in keywords_of(papers_in(edited)[1]):  # The note comes first in this format.
        edited = "termites".join(copy.rsplit("ants", 1)).encode(encoding)
    assert keywords_of(papers_in(edited)[1]) == ["termites", "bees"]
    assert completed(edited, {})[0] == edited


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("write", [write for write in WRITERS if write not in (*PACKED, exports.wos_tabs)])
def test_every_byte_of_the_original_stays_in_its_order(write, encoding, line_end):
    works = [*WORKS, Work(5, keywords=["café"])]
    text = write(works).decode("utf-8-sig").replace("\r\n", "\n").rstrip("\n").replace("\n", line_end)
    original = text.encode(encoding)
    copy, _ = completed(original, {2: ["crème"], 4: ["bees"]})
    rest = iter(copy)
    assert all(byte in rest for byte in original)
    assert papers_in(copy)[1].places[0].added == ("crème",)
    assert not {"\r", "\n"}.intersection(copy.decode(encoding).replace(line_end, ""))
    assert papers_in(copy) == papers_in(original)


def test_wosfile_rispy_bibtexparser_and_biopython_find_the_new_keywords():
    def copy_of(write):
        Path("copy").write_bytes(completed(write(WORKS), {2: ["barn owl", "dusk"]})[0])
        return Path("copy")

    wanted = ["barn owl", "dusk"]
    for write in exports.wos_plain, exports.wos_tabs:
        assert list(wosfile.records_from(str(copy_of(write))))[1]["DE"] == wanted
    assert rispy.loads(copy_of(exports.scopus_ris).read_text())[1]["keywords"] == wanted
    entries = bibtexparser.parse_string(copy_of(exports.wos_bibtex).read_text()).entries
    assert (len(entries), entries[1]["Keywords"]) == (4, "{barn owl; dusk}")
    with copy_of(exports.medline).open() as file:
        record = list(Medline.parse(file))[1]
    assert (record["OT"], record["OTO"]) == (wanted, ["NOTNLM"])
    xml = copy_of(exports.pubmed_xml).read_bytes().replace(b'"pubmed.dtd"', b'"pubmed_250101.dtd"')  # Biopython has it.
    assert Entrez.read(io.BytesIO(xml))["PubmedArticle"][1]["MedlineCitation"]["KeywordList"][-1] == wanted


HEADER = "Title,Authors,Year"


@pytest.mark.parametrize(
    ("original", "wanted"),
    [
        (f"{HEADER}\nOwls,Ash,2020\n", 'Owls,Ash,2020,"ants, red; bees",'),
        (f'{HEADER},Keywords\nOwls,Ash,2020,N/A\nBats,Elm,2021,"a, b"\n', 'Owls,Ash,2020,"ants red, bees",'),
        (f"{HEADER},Keywords\nOwls,Ash,2020,[]\nBats,Elm,2021,\"['a', 'b']\"\n", "\"['ants, red', 'bees']\""),
        (f"Note\n{HEADER}\nOwls,Ash,2020\n{HEADER}\nBats,Elm,2021\n".replace(",", ";"), '2020;"ants, red; bees";'),
        (
            "@article{a, title={Owls}, year=2020} @article{b, title={Bats}, keywords={a, b}}",
            "keywords={ants red, bees},",
        ),
        ("@string{k={moss}}\n@article{a,\n title = {Owls},\n keywords = k\n}", "keywords = {moss, ants red, bees}"),
        ("@article{a,\ntitle={Owls},\nkeywords={moss\nferns}\n}", "{moss\nferns\nants red\nbees}"),
        ("TY  - JOUR\nTI  - Owls\nKW  - BEES\nAN  - WOS:000000000000001\nER  -", "KW  - BEES\nKW  - ants, red\n"),
        ("PMID- 1\nTI  - Owls\nOTO - NASA\nOT  - Space\nSO  - J.\n", "OT  - Space\nOTO - NOTNLM\nOT  - ants, red\n"),
        ('[{"type": "article-journal", "title": "Owls", "note": "Read it"}]', '"note": "Read it\\nKeywords added'),
    ],
)
def test_additions_follow_the_file_s_own_ways(original, wanted):
    copy, _ = completed(original, {1: ["ants, red", "bees"]})
    assert wanted in copy.decode()
    assert papers_in(copy) == papers_in(original)


def test_a_skipped_record_stays_as_it_is_and_gets_nothing_of_its_neighbour_s():
    original = exports.scopus_ris(WORKS).replace(b"0-3&partnerID=40\nER  - \n", b"0-3\n")
    copy, _ = completed(original, {2: ["ants"]}, skip_broken=True)
    assert copy.count(b"ants") == 2
    assert copy.endswith(original[original.index(b"TI  - On the habits of owl number 3") :])


def test_records_that_cannot_be_told_from_a_broken_one_on_their_line_are_refused():
    original = exports.endnote_xml(WORKS).replace(b"number 1", b"number & 1")
    with pytest.raises(InputError, match="a broken record shares a line"):
        completed(original, {1: ["ants"]}, skip_broken=True)


@pytest.mark.parametrize(("cells", "wanted"), [([["a", "b"], None], ["ants"]), (["a; b", None], "ants")])
def test_a_flat_parquet_table_keeps_its_types(cells, wanted):
    columns = {"Title": ["Owls", "Bats"], "Authors": ["Ash", "Elm"], "Year": [2020, 2021], "Keywords": cells}
    pyarrow.parquet.write_table(pyarrow.table(columns), original := io.BytesIO())
    copy = pyarrow.parquet.read_table(io.BytesIO(completed(original.getvalue(), {2: ["ants"]})[0]))
    assert copy.drop_columns("happygraph").to_pydict() == columns | {"Keywords": [cells[0], wanted]}


def test_json_stays_json_with_nothing_else_changed():
    original = exports.openalex_page(WORKS)
    works = json.loads(completed(original, {2: ["ants"]})[0])["results"]
    assert (works[1].pop("keywords"), "ants" in works[1].pop("happygraph")) == ([{"display_name": "ants"}], True)
    assert [{"keywords": []} | work for work in works] == json.loads(original)["results"]


def test_a_workbook_keeps_every_digit_of_its_numbers():
    book = openpyxl.load_workbook(io.BytesIO(exports.wos_excel(WORKS)))
    cell = book.active.cell(2, book.active.max_column + 1, "20539517241252132")
    cell.data_type = "n"
    book.active.cell(1, cell.column, "Article Number")
    book.save(original := io.BytesIO())
    copy, _ = completed(original.getvalue(), {2: ["ants"]})
    assert b">20539517241252132<" in zipfile.ZipFile(io.BytesIO(copy)).read("xl/worksheets/sheet1.xml")
