"""Which records are one paper, and which of them wins."""

from itertools import permutations
from pathlib import Path

import pytest

from support import exports
from support.commands import cli
from support.exports import Work, links_in, papers_in, read

AUTHORS = [Work(1, keywords=["barn owl"]), Work(2)]
MACHINE = [Work(1, keywords=["Biology"]), Work(2, keywords=["Biology"])]
DELETION = b"<PubmedArticleSet><DeleteCitation><PMID>2</PMID></DeleteCitation></PubmedArticleSet>"


@pytest.mark.parametrize("shared", ["CNKI:0", "WOS:000000000000009"])
def test_an_id_that_different_papers_share_identifies_none(shared):
    works = [Work(1, keywords=["owls"]), Work(2, has_doi=False)]
    files = [exports.wos_plain([work]).replace(f"WOS:{work.number:015}".encode(), shared.encode()) for work in works]
    graph = read(*files, files[0])
    assert (graph.raw.ids[0], len(graph.raw.ids), shared in graph.raw.warnings[0]) == ("10.5555/made.1", 2, True)


@pytest.mark.parametrize(
    "files", list(permutations([exports.wos_plain(AUTHORS), exports.openalex_list(MACHINE)])), ids=["wos", "openalex"]
)
def test_the_authors_keywords_win_in_any_order_also_when_loaded_apart(db, files):
    properties = read(*files, for_loading=True).properties
    assert (properties["keywords"], properties["openalex_keywords"]) == ([["barn owl"], None], [["Biology"]] * 2)
    for name in "export0", "export1":
        assert cli("load", name).code == 0
    assert list(db.column("keywords").values()) == [["barn owl"]]
    assert list(db.column("openalex_keywords").values()) == [["Biology"]] * 2


def revised(works, year):
    date = f"<DateRevised><Year>{year}</Year><Month>1</Month><Day>2</Day></DateRevised>"
    return exports.pubmed_xml(works).replace(b"</PMID><Article>", f"</PMID>{date}<Article>".encode())


def test_pubmed_s_revision_wins_and_its_deletion_counts():
    old, new = (
        [Work(1, "Owsl", keywords=["owsl"], abstract="Gone"), Work(2)],
        [Work(1, "Owls", keywords=["owls"], surname="Elm")],
    )
    for files in (exports.pubmed_xml(old), exports.pubmed_xml(new)), (revised(new, 2025), revised(old, 2020)):
        [paper] = papers_in(*files, DELETION)
        assert (paper.ids, paper.title, paper.abstract, paper.terms) == (["PMID:1"], "Owls", "", {"keywords": ["owls"]})


def test_load_reports_a_deleted_paper_and_leaves_its_node(db):
    Path("baseline.xml").write_bytes(exports.pubmed_xml(AUTHORS))
    Path("update.xml").write_bytes(DELETION)
    cli("load", "baseline.xml")
    ran = cli("load", "update.xml")
    assert (ran.code, "deleted 1 of the stored papers: PMID:2" in ran.err, len(db.nodes())) == (0, True, 2)


def test_only_what_pubmed_marks_as_the_authors_and_as_valid_counts():
    [chapter] = papers_in("""<PubmedArticleSet><PubmedBookArticle><BookDocument><PMID>5</PMID>
        <Book><AuthorList Type="editors"><Author><LastName>Editor</LastName></Author></AuthorList></Book>
        <ELocationID EIdType="doi" ValidYN="N">10.5555/wrong</ELocationID>
        <ELocationID EIdType="doi">10.5555/right</ELocationID>
        <AuthorList Type="authors"><Author ValidYN="N"><LastName>Ahs</LastName></Author>
        <Author><LastName>Ash</LastName></Author></AuthorList>
        <KeywordList Owner="NASA"><Keyword>Non-NASA Center</Keyword></KeywordList>
        <KeywordList Owner="NOTNLM"><Keyword>owls&nbsp;</Keyword></KeywordList>
        </BookDocument></PubmedBookArticle></PubmedArticleSet>""")
    [article] = papers_in("PMID- 5\nOTO - NASA\nOT  - Non-NASA Center\nOTO - NOTNLM\nOT  - owls\nSO  - J Owls.\n")
    assert (chapter.dois(), chapter.authors) == (("10.5555/right",), ["Ash"])
    assert chapter.terms == article.terms == {"keywords": ["owls"], "index_keywords": ["Non-NASA Center"]}


@pytest.mark.parametrize(
    "line", ["L3  - 10.5555/A", "M3  - doi: 10.5555/A", "UR  - http://x\nUR  - https://doi.org/10.5555/A"]
)
def test_a_doi_is_found_wherever_ris_has_it_and_ovid_s_stray_tags_are_passed_over(line):
    [paper] = papers_in(f"TY  - JOUR\nTI  - Owls\n{line}\nER  - \n\nC1  - Database: Owlbase\n")
    assert paper.doi == "10.5555/a"


def test_a_reference_may_give_either_doi_or_a_year_that_is_off_by_one():
    cited = Work(1, keywords=["owls"])
    by_doi = exports.wos_plain([cited, Work(2, cites=[cited])]).replace(
        b"DI 10.5555/made.1", b"DI 10.5555/x; 10.5555/made.1"
    )
    assert links_in(read(by_doi.replace(b", V7, P101", b""))) == {(1, 0)}
    for write in exports.wos_plain, exports.scopus_csv:
        for year, page, links in (2019, 101, {(1, 0)}), (2018, 101, set()), (2019, 55, set()):
            misdated = Work(1, year=year, has_doi=False)
            misdated.page = page
            assert links_in(read(write([cited, Work(2, cites=[misdated])]))) == links


def test_a_paper_in_early_access_has_that_year():
    assert papers_in("@article{ WOS:1,\nTitle = {{Owls}},\nEarly Access Date = {{NOV 2021}},\n}")[0].year == 2021
