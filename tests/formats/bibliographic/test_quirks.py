from pathlib import Path

import pytest

from happygraph.formats.registry import read_files
from happygraph.formats.source import FileSource

ENTRY = "@article{a, title={One}, year={2001}}\n"


def papers(text):
    Path("export").write_text(text)
    return read_files(FileSource(paths=(Path("export"),), for_loading=True)).papers.papers


def ris(*lines):
    return "TY  - JOUR\n" + "".join(f"{line[:2]}  - {line[3:]}\n" for line in lines) + "ER  - \n"


def test_chapters_with_their_book_s_doi_and_like_titles_stay_apart():
    chapters = [("cardiology", "Ash, A.", 1), ("oncology", "Elm, E.", 55)]
    text = "".join(ris(f"TI Machine learning in {t}", f"AU {a}", f"SP {p}", "DO 10.5555/book") for t, a, p in chapters)
    assert len(papers(text)) == 2


def test_bibtex_keeps_text_in_other_fonts_bodies_as_authors_and_keywords_by_line():
    [paper] = papers(
        '@article{a, title={\\texttt{NumPy} and \\textsf{R} for \\mbox{G\\"odel}},\n'
        "author={{Food and Drug Agency} and Elm, E.},\nkeywords={Humans\nOwls, Barn\nRisk}}"
    )
    assert (paper.title, paper.authors) == ("NumPy and R for Gödel", ["Food and Drug Agency", "Elm, E."])
    assert paper.terms["keywords"] == ["Humans", "Owls, Barn", "Risk"]


@pytest.mark.parametrize("start", ["% note\n@article\n{", "% note\n@ article{", "; @article{"])
def test_bibtex_entries_are_found_however_they_are_spaced(start):
    assert [paper.title for paper in papers(ENTRY + start + "b, title={Two}, year={2002}}")] == ["One", "Two"]


def test_a_reference_without_a_year_does_not_swallow_the_next():
    [paper] = papers("TI\tCR\tUT\nOwls\tAdams J., IN PRESS; Baker B, 2001, J X, V1, P10\tWOS:000000000000001\n")
    assert paper.reference_list() == ["Adams J., IN PRESS", "Baker B, 2001, J X, V1, P10"]


def test_keyword_lists_are_split_where_their_database_means():
    [wos] = papers(ris("TI Owls", "AN WOS:000000000000001", "KW trees", "KW GROWTH", "KW 1990", "KW MODEL"))
    [pubmed] = papers(ris("TI Owls", "AN 7", "DP NLM", "KW *Neoplasms/drug therapy/genetics", "KW CRISPR/Cas9"))
    [scopus] = papers("Title,Author Keywords,EID\nOwls,R&amp;D; owls,2-s2.0-1\n")
    found = [paper.terms["keywords"] for paper in (wos, pubmed, scopus)]
    assert found == [["trees"], ["Neoplasms", "CRISPR/Cas9"], ["R&D", "owls"]]
