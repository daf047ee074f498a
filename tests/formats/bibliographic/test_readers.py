import contextlib
import gzip
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from happygraph import InputError
from happygraph.formats.decoding import InputFile
from support import exports
from support.commands import cli, notes
from support.exports import WRITERS, Work, keywords_of, links_in, papers_in, read

each_format = pytest.mark.parametrize("write", WRITERS)
words = st.sampled_from(["owls", "R&D", "50%", '"Big"', "it's", "a_b", "[1]", "x,", "Théorie", "鳥", "ER", "<5", "@x"])
phrases = st.lists(words, min_size=1, max_size=12).map(" ".join)
keywords = phrases.map(lambda phrase: phrase.replace(",", ""))  # Whether a comma parts them has tests of its own.


@st.composite
def collections(draw):
    works = []
    for number in range(1, draw(st.integers(2, 5))):
        cited = draw(st.lists(st.sampled_from([*works, Work(900), Work(901, has_doi=False)]), unique_by=id))
        works.append(
            Work(
                number,
                title=f"{draw(phrases)} in the field study number {number}",
                abstract=draw(st.just("") | phrases),
                keywords=draw(st.lists(keywords, min_size=int(number == 1), max_size=3, unique=True)),
                cites=cited,
                surname=draw(st.sampled_from(["Ash", "van der Oak", "Müller", "Li"])),
                year=draw(st.integers(1990, 2030)),
                has_doi=draw(st.booleans()),
            )
        )
    return works


@each_format
@settings(max_examples=40)
@given(works=collections())
def test_every_format_reads_back_with_its_links(write, works):
    found = [(p.title, p.abstract, p.year, p.doi, keywords_of(p)) for p in papers_in(write(works))]
    assert found == [(work.title, work.abstract, work.year, work.doi, work.keywords) for work in works]
    links = {(work.number - 1, cited.number - 1) for work in works for cited in work.cites if cited in works}
    assert links_in(read(write(works))) == (set() if write in exports.WITHOUT_REFERENCES else links)


WORKS = [Work(1, keywords=["owls"], abstract="They hoot."), Work(2, keywords=["owls", "bats"], cites=[Work(1)])]


FIVE = [Work(number, keywords=["owls", f"moss {number}"], abstract="They hoot.") for number in range(1, 6)]
PACKED = exports.wos_excel, exports.openalex_parquet, exports.openalex_page  # These are whole or nothing.
UNENDED = exports.endnote_tagged, exports.eric  # Nothing marks the end of a record, so a cut cannot be seen.
each_text_format = pytest.mark.parametrize("write", [write for write in WRITERS if write not in PACKED])


def contents(papers):
    return [(paper.title, keywords_of(paper)) for paper in papers]


def title_at(data, work):
    """Return where the end of a work's title stands."""
    return data.index(f"number {work.number}".encode("utf-16-le" if data[:2] == b"\xff\xfe" else "utf-8")) // 2 * 2


@each_text_format
@settings(max_examples=40)
@given(share=st.floats(0, 1))
def test_a_file_cut_anywhere_gives_the_papers_before_the_cut_and_no_part_of_one(write, share):
    whole = write(FIVE)
    start = title_at(whole, FIVE[3])
    cut = whole[: (start + int(share * (len(whole) - start))) // 2 * 2]
    found = contents(papers_in(cut, skip_broken=True))[: -1 if write in UNENDED else None]
    assert len(found) >= 3
    assert found == [(work.title, work.keywords) for work in FIVE[: len(found)]]
    with contextlib.suppress(InputError):
        assert contents(papers_in(cut))[: len(found)] == found


@pytest.mark.parametrize("write", PACKED)
def test_a_packed_file_that_is_cut_is_refused(write):
    with pytest.raises(InputError, match="export0"):
        read(write(FIVE)[:-40])


@each_text_format
@settings(max_examples=40)
@given(lost=st.integers(0, 4), noise=st.text('{}[]"<>&@\\,;\t\n-= A1', max_size=4))
def test_damage_to_one_record_loses_no_other_when_broken_ones_are_skipped(write, lost, noise):
    whole = write(FIVE)
    at = title_at(whole, FIVE[2])
    damage = noise.encode("utf-16-le" if write is exports.wos_tabs else "utf-8")
    found = contents(papers_in(whole[:at] + damage + whole[at + 2 * lost :], skip_broken=True))
    assert found[:2] + found[-2:] == [(work.title, work.keywords) for work in (*FIVE[:2], *FIVE[3:])]


@each_format
def test_each_record_knows_its_file_and_its_place_there(write):
    first, *_, last = papers_in(write(FIVE), write(FIVE[4:]))
    assert [(place.path.name, place.number) for place in (*first.places, *last.places)] == [
        ("export0", 0),
        ("export0", 4),
        ("export1", 0),
    ]
    if write not in PACKED:
        lines = InputFile(Path("export0")).text().split("\n")
        from_there = "\n".join(lines[last.places[0].line - 1 :])
        assert ("number 5" in from_there, "number 4" in from_there) == (True, write is exports.endnote_xml)


@pytest.mark.parametrize(
    ("write", "old", "new"),
    [
        (exports.wos_plain, "0003\nER\n", "0003\n"),
        (exports.scopus_ris, "0-3&partnerID=40\nER  - \n", "0-3\n"),
        (exports.scopus_bibtex, "made.3},", "made.3}, ="),
        (exports.scopus_csv, "number 3", "number 3,,"),
        (exports.medline, "PMID- 3", "PMID- 3 4"),
        (exports.pubmed_xml, "number 3", "number & 3"),
        (exports.openalex_lines, 'number 3"', "number 3"),
        (exports.openalex_list, 'number 3"', "number 3"),
    ],
)
def test_a_broken_record_is_refused_with_the_offer_to_skip_it_and_is_then_named(write, old, new):
    Path("export").write_bytes(write(FIVE).replace(old.encode(), new.encode()))
    assert cli("solve", "export").refused(2, "export, line", "--skip-broken")
    summary = cli("solve", "export", "--skip-broken", "--json").json
    assert (summary["nodes"], summary["counts"]["broken_records"]) == (4, 1)
    assert summary["warnings"][0].startswith("Skipped export, line")


@pytest.mark.parametrize("write", [exports.wos_plain, exports.scopus_ris, exports.wos_bibtex, exports.medline])
def test_western_windows_text_is_read(write):
    works = [Work(1, "Th\u00e9orie of the owl\u2019s call at 5\u00b0C", keywords=["M\u00fcller"], surname="\u0160imek")]
    assert papers_in(write(works).decode("utf-8-sig").encode("cp1252")) == papers_in(write(works))


@pytest.mark.parametrize(
    ("write", "start"),
    [
        (exports.wos_plain, "PT J"),
        (exports.scopus_ris, "TY  -"),
        (exports.scopus_bibtex, "@ARTICLE"),
        (exports.scopus_csv, "Ash A.; Elm E.,On"),
        (exports.medline, "PMID-"),
        (exports.openalex_lines, '{"id"'),
    ],
)
def test_a_truncated_record_is_named_by_file_and_line(write, start):
    text = write(WORKS).decode()
    line = text.count("\n", 0, text.rindex(start)) + 1
    with pytest.raises(InputError, match=f"export1, line {line}: .*cut short"):
        read(exports.lens_csv(WORKS), text[: text.rindex("bats")])


def test_a_plain_file_that_lacks_its_last_line_gets_a_warning(caplog):
    with notes(caplog):
        read(exports.wos_plain(WORKS).removesuffix(b"EF"))
    assert "does not end with EF" in caplog.text


@pytest.mark.parametrize("write", [exports.wos_plain, exports.scopus_csv, exports.scopus_ris, exports.openalex_page])
def test_files_that_were_joined_or_packed_read_like_one(write):
    joined = write(WORKS[:1]) + b"\n" * (write is exports.openalex_page) + write(WORKS[1:])
    assert papers_in(gzip.compress(joined)) == papers_in(write(WORKS))


def test_the_databases_own_terms_are_kept_apart_from_the_authors():
    def terms(content):
        return papers_in(content)[0].terms

    assert terms(exports.wos_plain(WORKS)) == {"keywords": ["owls"], "keywords_plus": ["BIRDS", "NIGHT"]}
    assert terms(exports.scopus_bibtex(WORKS)) == {"keywords": ["owls"], "index_keywords": ["Birds", "Night"]}
    assert terms(exports.medline(WORKS)) == {"keywords": ["owls"], "mesh": ["Birds"]}
    wos_ris = "TY  - JOUR\nTI  - Owls\nKW  - DNA\nKW  - owls\nKW  - BIRDS\nAN  - WOS:000000000000001\nER  -\n"
    assert terms(wos_ris) == {"keywords": ["DNA", "owls"], "keywords_plus": ["BIRDS"]}


def test_ordinary_bibtex_has_strings_quotes_comments_and_latex():
    [one, other] = papers_in(
        r"""% Mine
        @String{jo = "Journal of " # {Owls}}
        @Comment{jabref-meta: x}
        @article{a, author = "G{\"o}del, K. and {Owl Trust}", title = {The {DNA} of $\alpha$ owls},
          journal = jo, year = 1999, month = jan, % why not
          keywords = {owls, bats}, doi = {10.5555/A\_b}} @book(b, title = "Bats", date = {2001-02-03},)
        """
    )
    assert (one.title, one.authors, one.venue) == (
        "The DNA of \u03b1 owls",
        ["Gödel, K.", "Owl Trust"],
        "Journal of Owls",
    )
    assert (one.ids, one.year, one.terms) == (["10.5555/a_b"], 1999, {"keywords": ["owls", "bats"]})
    assert (other.title, other.year) == ("Bats", 2001)


@pytest.mark.parametrize("abstract", ["the set {a, b", "a} b", "a}, b {c"])
def test_a_stray_brace_in_an_abstract_loses_no_field(abstract):
    works = [Work(1, abstract=abstract, keywords=["owls"]), Work(2, keywords=["bats"])]
    assert [paper.terms["keywords"] for paper in papers_in(exports.scopus_bibtex(works))] == [["owls"], ["bats"]]


@pytest.mark.parametrize("root", ["PubmedArticleSet", "graphml", "gexf"])
@pytest.mark.parametrize("entity", ['"aaaaaaaa"', 'SYSTEM "export0"'])
def test_xml_entities_are_neither_expanded_nor_fetched(root, entity):
    with pytest.raises(InputError, match="line 2: it defines an XML entity"):
        read(f"<!DOCTYPE {root} [\n<!ENTITY a {entity}>]>\n<{root}>&a;</{root}>")


@pytest.mark.parametrize("year", ["2020.0", "2,020", "2.02E+03"])
def test_an_export_that_went_through_a_spreadsheet_keeps_its_numbers(year):
    text = exports.scopus_csv(WORKS).decode().replace(",2020,7,", f',"{year}",7.0,')
    assert papers_in(text) == papers_in(exports.scopus_csv(WORKS))
    with pytest.raises(InputError, match=r"line 4: .* no paper"):
        read(text + "Total,,4040,14,,,,,,,\n")


@pytest.mark.parametrize("write", [exports.wos_plain, exports.scopus_ris, exports.medline])
def test_tags_that_went_through_a_word_processor_are_still_tags(write):
    text = write(WORKS).decode()
    start, rest = text[:80], text[80:].replace(" - ", " \u2013 ").replace(" ", "\xa0")
    assert papers_in(start + rest) == papers_in(text)
