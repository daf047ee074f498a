import pytest

from happygraph.formats.bibliographic.keywords import clean_keywords
from support import exports
from support.exports import WRITERS, Work, keywords_of, papers_in


@pytest.mark.parametrize("write", WRITERS)
def test_every_reader_splits_and_cleans_alike(write):
    written = [
        "R&amp;D",
        "*Moss",
        "Granite/an [Analysis]",
        "Fern/*genetics",
        "No terms assigned",
        "地衣\uff1b苔藓\uff0c湿度",
    ]
    [paper] = papers_in(write([Work(1, keywords=written)]))
    assert keywords_of(paper) == ["R&D", "Moss", "Granite", "Fern", "地衣", "苔藓", "湿度"]


@pytest.mark.parametrize(
    "keyword",
    ["A*", "C*-algebra", "*-algebra", "CRISPR/Cas9", "diagnosis/therapy", "Na", "none left", "p < 0.05", "1,2-diol"],
)
def test_what_only_looks_like_a_mark_stays(keyword):
    assert clean_keywords([keyword]) == [keyword]


@pytest.mark.parametrize("write", [exports.ieee_csv, exports.endnote_xml, exports.endnote_tagged, exports.eric])
def test_commas_part_keywords_only_in_a_file_that_mostly_has_no_other_lists(write):
    def first_list(*lists):
        return keywords_of(papers_in(write([Work(number, keywords=each) for number, each in enumerate(lists, 1)]))[0])

    assert first_list(["moss,1,2-diol"], ["fern, spores"], ["owls"]) == ["moss", "1,2-diol"]
    assert first_list(["Diabetes, Type 2"], ["fern", "spores"]) == ["Diabetes, Type 2"]


def bibtex(fields):
    return papers_in(f"@article{{a,\n title = {{Owls}},\n {fields}\n year = {{2020}}\n}}")[0]


@pytest.mark.parametrize(
    ("fields", "keywords"),
    [
        ("keywords = {moss},\n keywords = {fern, spores},", ["moss", "fern", "spores"]),
        ("keywords = {1,2-diol, {granite, weathered},$k$-means},", ["1,2-diol", "granite, weathered", "k-means"]),
        ("keywords = {{moss, fern}},", ["moss", "fern"]),
        ("abstract = {Hoot.}, checked by hand\n keywords = {moss, fern},", ["moss", "fern"]),
        ("keywords = {moss, fern}, to do, later\n note = {x},", ["moss", "fern"]),
        (r"keywords = {TGF-$\upalpha$, TGF-{\textbeta}, NF-\textkappa{}B},", ["TGF-\u03b1", "TGF-β", "NF-κB"]),
        (
            r"keywords = {{\textless}i{\textgreater}Tyto{\textless}/i{\textgreater}, \LaTeX, \href{http://x}{y}},",
            ["Tyto", "LaTeX", "y"],
        ),
    ],
)
def test_bibtex_keywords_are_whole(fields, keywords):
    paper = bibtex(fields)
    assert (paper.terms["keywords"], paper.year) == (keywords, 2020)


def test_biblatex_s_parents_and_subtitles_count():
    talk, _ = papers_in(
        """@inproceedings{a, title={Owls}, subtitle={A study}, author={Ash, A. and others}, crossref={Night}, xdata={x}}
        @proceedings{night, title={On Night}, year={2019}}
        @xdata{x, volume={7}}"""
    )
    assert (talk.title, talk.authors, talk.year, talk.venue, talk.volume) == (
        "Owls: A study",
        ["Ash, A."],
        2019,
        "On Night",
        "7",
    )
