import contextlib
import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from happygraph import InputError
from support import exports
from support.commands import notes
from support.exports import WRITERS, Work, links_in, papers_in, read

each_format = pytest.mark.parametrize("write", WRITERS)
words = st.sampled_from(["owls", "R&D", "50%", '"Big"', "it's", "a_b", "[1]", "x,", "Théorie", "鳥", "ER", "<5", "@x"])
phrases = st.lists(words, min_size=1, max_size=12).map(" ".join)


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
                keywords=draw(st.lists(phrases, min_size=int(number == 1), max_size=3, unique=True)),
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
    found = [(p.title, p.abstract, p.year, p.doi, p.terms.get("keywords", [])) for p in papers_in(write(works))]
    assert found == [(work.title, work.abstract, work.year, work.doi, work.keywords) for work in works]
    links = {(work.number - 1, cited.number - 1) for work in works for cited in work.cites if cited in works}
    assert links_in(read(write(works))) == (set() if write is exports.medline else links)


WORKS = [Work(1, keywords=["owls"], abstract="They hoot."), Work(2, keywords=["owls", "bats"], cites=[Work(1)])]


@each_format
@settings(max_examples=60)
@given(share=st.floats(0, 1))
def test_a_file_cut_anywhere_is_refused_or_gives_only_whole_papers(write, share):
    whole = write(WORKS)
    expected = [(paper.title, paper.terms) for paper in papers_in(whole)]
    with contextlib.suppress(InputError):
        graph = read(whole[: int(share * len(whole))], for_loading=True)
        found = [(paper.title, paper.terms) for paper in graph.papers.papers] if graph.papers else []
        assert found == expected[: len(found)]


@each_format
@settings(max_examples=60)
@given(share=st.floats(0, 1), lost=st.integers(0, 30), noise=st.text('{}[]"<>&@\\,;\t\n-= A1', max_size=4))
def test_damage_gives_papers_or_a_clear_error(write, share, lost, noise):
    whole = write(WORKS)
    at = int(share * len(whole))
    with contextlib.suppress(InputError):
        graph = read(whole[:at] + noise.encode() + whole[at + lost :])
        assert len(set(graph.raw.ids)) == len(graph.raw.ids) > 0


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
